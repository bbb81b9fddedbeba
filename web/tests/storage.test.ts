import { readFileSync } from "node:fs";
import type { BrowserContext, Page } from "playwright-core";
import { expect, test } from "vitest";
import { answer, chooseSheet, downloaded, expectAnswers, handout, openFile, showSheets } from "./sheet-view";
import {
  expectText,
  newBrowser,
  openTab,
  press,
  projectPath,
  reload,
  run,
  storageKey,
  textbox,
  useSite,
  visit,
} from "./site";

useSite();

interface Storages {
  localStorage: Record<string, string>;
  sessionStorage: Record<string, string>;
}

const warning = (page: Page) => page.getByRole("alert").filter({ hasText: "cannot keep your work" });
const examples = (page: Page) => page.getByRole("combobox", { name: "Examples" });

/** Opens the site in a tab that has stored just this. */
async function visitWith(storages: Storages, hash = ""): Promise<Page> {
  const context = await newBrowser();
  await context.addInitScript((given: Storages) => {
    if (location.protocol !== "http:" || localStorage.length > 0) return;
    Object.assign(localStorage, given.localStorage);
    Object.assign(sessionStorage, given.sessionStorage);
  }, storages);
  return openTab(context, hash);
}

async function blockedBrowser(): Promise<BrowserContext> {
  const context = await newBrowser();
  await context.addInitScript(() => {
    const refuse = () => {
      throw new DOMException("Access is denied.", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage"])
      Object.defineProperty(window, name, { get: refuse });
  });
  return context;
}

async function fillStorage(page: Page) {
  await page.evaluate(() => {
    let filler = "";
    for (let size = 1 << 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem("filler", filler + "x".repeat(size));
        filler += "x".repeat(size);
      } catch {
        // A smaller piece may still fit.
      }
    }
  });
}

async function fullBrowser(): Promise<BrowserContext> {
  const page = await visit();
  await fillStorage(page);
  await page.close();
  return page.context();
}

test.each([
  ["full", fullBrowser],
  ["blocked", blockedBrowser],
])("with %s storage, all stays in memory, reaches other tabs, and the warning stays", async (_, browser) => {
  const page = await openTab(await browser());
  await page.clock.install();
  await press(page, "Editor");
  await textbox(page, "Editor").fill("let mine = 1");
  await examples(page).selectOption({ label: "A counter" });
  await examples(page).selectOption({ label: "My file" });
  await expectText(page, "Editor", "let mine = 1");

  await showSheets(page);
  await answer(page, { stuck: "built in" });
  await openFile(page, "week.md", handout("Week", { a: "1" }));
  await answer(page, { a: "int" });
  await chooseSheet(page, "evaluation");
  await expectAnswers(page, { stuck: "built in" });
  await chooseSheet(page, "week.md");
  expect(await downloaded(page)).toContain("answer a\nint\n");
  await page.clock.fastForward("10:00");
  expect(await warning(page).isVisible()).toBe(true);

  const other = await showSheets(await openTab(page.context()));
  await chooseSheet(other, "evaluation");
  await expectAnswers(other, { stuck: "built in" });
  expect(await warning(other).isVisible()).toBe(true);
});

test("a reload asks first while an answer is in memory only, and once there is room it is saved", async () => {
  const page = await showSheets(await visit());
  await fillStorage(page);
  await answer(page, { stuck: "typed while full" });
  page.removeAllListeners("dialog");
  const asked = page.waitForEvent("dialog");
  await page.evaluate(() =>
    setTimeout(() => {
      location.reload();
    }),
  );
  await (await asked).dismiss();

  await page.evaluate(() => {
    localStorage.removeItem("filler");
  });
  await answer(page, { steps: "typed later" });
  await warning(page).waitFor({ state: "hidden" });
  await reload(page);
  await expectAnswers(page, { stuck: "typed while full", steps: "typed later" });
});

test("the last key before a download or a reload is kept, also once storage has been cleared", async () => {
  const page = await showSheets(await visit());
  await textbox(page, "Answer stuck").pressSequentially("abc");
  await reload(page);
  await textbox(page, "Answer steps").pressSequentially("xyz");
  expect(await downloaded(page)).toMatch(/answer steps\nxyz\n.*answer stuck\nabc\n/s);
  await page.evaluate(() => {
    localStorage.clear();
  });
  expect(await downloaded(page)).toMatch(/answer steps\nxyz\n.*answer stuck\nabc\n/s);
});

test("a draft outlasts a reload in the middle of the history", async () => {
  const page = await visit();
  await run(page, "1 + 1");
  await textbox(page).fill("half a thought");
  await textbox(page).press("ArrowUp");
  await reload(page);
  await expectText(page, "Prompt", "half a thought");
});

test("damaged values cost only themselves, and what can be read of them is shown", async () => {
  const turn = { text: "let kept = 7", isFile: false, phrases: 2, isFinished: true };
  const page = await visitWith({
    localStorage: {
      [storageKey("history")]: '["good", 5, null]',
      [storageKey("file My file")]: '"let cut = ',
      [storageKey("example")]: "[]",
      [storageKey("sheet")]: "{}",
      [storageKey("sheet files")]: '{"week.md": "# We',
      [storageKey("answer evaluation stuck")]: "42",
      [storageKey("answer week.md a")]: '"int"',
    },
    sessionStorage: {
      [storageKey("session")]: JSON.stringify([null, turn, { text: 1 }]),
      [storageKey("view")]: '"nowhere"',
      [storageKey("draft")]: "null",
    },
  });
  await textbox(page).press("ArrowUp");
  await expectText(page, "Prompt", "good");
  expect(await run(page, "kept")).toBe("it : int = 7");
  await press(page, "Editor");
  await expectText(page, "Editor", '"let cut = ');
  await showSheets(page);
  await expectAnswers(page, { stuck: "42" });
  await openFile(page, "week.md", handout("Week", { a: "1" }));
  await expectAnswers(page, { a: "int" });
  const setAside = await page.evaluate((key) => localStorage.getItem(key), storageKey("damaged sheet files"));
  expect(setAside).toBe('{"week.md": "# We');
});

test("changes to an example that an update has taken away stay in the menu", async () => {
  const localStorage = { [storageKey("file ../../examples/1-functions/9-old-one.ool")]: '"let mine = 1"' };
  const page = await visitWith({ localStorage, sessionStorage: {} });
  await press(page, "Editor");
  await examples(page).selectOption({ label: "Old one" });
  await expectText(page, "Editor", "let mine = 1");
});

test("all that the release e84cc91 stored opens whole, and stays as a tab of that release reads it", async () => {
  const read = (name: string) => readFileSync(projectPath(`tests/released/e84cc91/browser/${name}`), "utf8");
  const released = JSON.parse(read("storage.json")) as Storages & { hash: string };
  const page = await visitWith(released, released.hash);
  expect(await page.locator("#log .answer").allInnerTexts()).toEqual([
    "linked : int = 20",
    'greeting : string = "λ 😀"',
    "double : int → int = <fun>",
    "it : int = 40",
  ]);
  await expectText(page, "Prompt", "double (");
  await textbox(page).press("ArrowUp");
  await expectText(page, "Prompt", "double linked");
  await textbox(page).press("ArrowUp");
  await expectText(page, "Prompt", 'let greeting = "λ 😀"');

  await press(page, "Editor");
  await expectText(page, "Editor", "let changed = true");
  await examples(page).selectOption({ label: "My file" });
  await expectText(page, "Editor", "let double n =\n  2 * n");

  await showSheets(page);
  expect(await downloaded(page)).toBe(read("second-download.md"));
  await chooseSheet(page, "my week.md");
  expect(await downloaded(page)).toBe(read("first-download.md"));
  await chooseSheet(page, "objects");
  await expectAnswers(page, { self: "o#two\n→ 3", copy: "```" });

  const choices = [storageKey("sheet"), storageKey("example")];
  const work = Object.entries(released.localStorage).filter(([key]) => !choices.includes(key));
  expect(await page.evaluate(() => Object.entries(localStorage))).toEqual(expect.arrayContaining(work));
});
