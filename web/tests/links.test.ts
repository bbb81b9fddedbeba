import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { expectText, idle, press, reload, run, server, submit, textbox, useSite, visit } from "./site";

useSite();

const LINK = "#run=let%20linked%20=%202";

async function expectLastAnswer(page: Page, text: string) {
  await expect.poll(async () => (await page.locator("#log .answer").allInnerTexts()).at(-1)).toBe(text);
  await idle(page);
}

test.each([
  ["within the page", LINK],
  ["that loads the page again", `index.html${LINK}`],
])("a link %s starts a session of its own, and Back and Forward go between the two", async (_, link) => {
  const page = await visit();
  await run(page, "let mine = 1");
  await textbox(page).fill("mine +");
  await page.goto(server.address + link);
  await expectLastAnswer(page, "linked : int = 2");
  await expectText(page, "Prompt", "mine +");
  expect(await run(page, "mine")).toContain("error[unbound]");
  await run(page, "let more = 3");
  await reload(page);

  await page.goBack();
  await expectLastAnswer(page, "mine : int = 1");
  expect(await run(page, "mine + 10")).toBe("it : int = 11");
  await page.goForward();
  await expectLastAnswer(page, "more : int = 3");
  expect(await run(page, "linked + more")).toBe("it : int = 5");
});

test("Back returns to the view that a link was followed from, also while a phrase was running", async () => {
  const page = await visit();
  await run(page, "let mine = 1");
  await submit(page, "let rec spin n = spin n in spin 0");
  await press(page, "Editor");
  await page.goto(server.address + LINK);
  await expectLastAnswer(page, "linked : int = 2");
  await page.goBack();
  await textbox(page, "Editor").waitFor();
  expect(await run(page, "mine")).toBe("it : int = 1");
});

test("Back undoes New, and the menu has a session that the browser's history has dropped", async () => {
  const page = await visit();
  await run(page, "let first = 1");
  await press(page, "Share");
  await press(page, "New");
  await run(page, "let second = 2");
  await page.goBack();
  await expectLastAnswer(page, "first : int = 1");
  await page.goto(server.address + LINK);
  await expectLastAnswer(page, "linked : int = 2");
  const menu = page.getByRole("combobox", { name: "Sessions of this tab" });
  await menu.selectOption({ label: "Session 2 of 3: let second = 2" });
  await expectLastAnswer(page, "second : int = 2");
});
