import { expect, test } from "vitest";
import {
  answer,
  chooseSheet,
  downloaded,
  entries,
  expectAnswers,
  handout,
  openFile,
  sheetMenu,
  showSheets,
} from "./sheet-view";
import { expectText, openTab, press, reload, run, storageKey, textbox, useSite, visit } from "./site";

useSite();

async function twoTabs() {
  const one = await visit();
  return { one, other: await openTab(one.context()) };
}

test("two tabs show, mark and download each other's answers", async () => {
  const { one, other } = await twoTabs();
  await showSheets(one);
  await showSheets(other);
  await answer(one, { iterate: "let rec iterate n f x = if n = 0 then x else iterate (n - 1) f (f x)" });
  await answer(other, { stuck: "typed in the other" });
  await expect.poll(() => other.locator(".standing").last().innerText()).toBe("right, 2 of 2");
  await expectAnswers(one, { stuck: "typed in the other" });
  const text = await downloaded(one);
  expect(text).toContain("typed in the other");
  expect(await downloaded(other)).toBe(text);
});

test("two tabs that type into different answers at once lose no key", async () => {
  const { one, other } = await twoTabs();
  await showSheets(one);
  await showSheets(other);
  const typed = { steps: "the quick brown fox jumps over", stuck: "pack my box with five dozen jugs" };
  await Promise.all([
    textbox(one, "Answer steps").pressSequentially(typed.steps),
    textbox(other, "Answer stuck").pressSequentially(typed.stuck),
  ]);
  await expectAnswers(one, typed);
  await expectAnswers(other, typed);
});

test("the editor's file is one in both tabs, and the cursor stays in its place", async () => {
  const { one, other } = await twoTabs();
  await press(one, "Editor");
  await press(other, "Editor");
  await textbox(one, "Editor").fill("let b = 2");
  await expectText(other, "Editor", "let b = 2");
  await textbox(other, "Editor").press("Control+Home");
  await other.keyboard.type("let a = 1\n");
  await expectText(one, "Editor", "let a = 1\nlet b = 2");
  await one.keyboard.type("0");
  await expectText(other, "Editor", "let a = 1\nlet b = 20");
});

test("what a tab that is out of step has overwritten comes back with Undo", async () => {
  const { one, other } = await twoTabs();
  await showSheets(one);
  await answer(one, { stuck: "the newer answer" });
  await expectAnswers(await showSheets(other), { stuck: "the newer answer" });
  await other.evaluate((key) => {
    localStorage.setItem(key, '"stale"');
  }, storageKey("answer evaluation stuck"));
  await expectAnswers(one, { stuck: "stale" });
  await textbox(one, "Answer stuck").press("Control+z");
  await expectAnswers(one, { stuck: "the newer answer" });
});

test("the menu of sheets is shared, but each tab keeps its own choice", async () => {
  const { one, other } = await twoTabs();
  await showSheets(one);
  await showSheets(other);
  await openFile(one, "week.md", handout("Week", { a: "1" }));
  await expect.poll(() => entries(other)).toContain("week.md");
  await reload(other);
  await expect.poll(() => sheetMenu(other).inputValue()).toBe("evaluation");
  await chooseSheet(other, "week.md");
  await press(one, "Delete…");
  await press(one, "Delete");
  await other.getByText("“week.md” was deleted in another tab.").waitFor();
  expect(await entries(other)).not.toContain("week.md");
});

test("the history is shared and the session is not, and a walk through the history keeps its place", async () => {
  const { one, other } = await twoTabs();
  await run(one, "let first = 1");
  expect(await run(other, "first")).toContain("error[unbound]");
  await textbox(one).press("ArrowUp");
  await expectText(one, "Prompt", "first");
  await run(other, "3");
  await textbox(one).press("ArrowUp");
  await expectText(one, "Prompt", "let first = 1");
});
