import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import {
  answer,
  chooseSheet,
  downloaded,
  entries,
  expectAnswers,
  handout,
  openFile,
  showSheets,
  turnPage,
} from "./sheet-view";
import { press, reload, storageKey, useSite, visit } from "./site";

useSite();

const WEEK = handout("Week 3", { a: "1", b: "true", c: "()" });
const ANSWERS = { a: "int", b: "bool", c: "unit" };

const notice = (page: Page) => page.locator("#sheet-notice").innerText();
const accept = (page: Page, offer: string) => turnPage(page, () => press(page, offer));

async function answeredWeek(): Promise<Page> {
  const page = await showSheets(await visit());
  await openFile(page, "week.md", WEEK);
  await answer(page, ANSWERS);
  return page;
}

test("an earlier download shows its own answers, each time, and the newer ones stay within reach", async () => {
  const page = await answeredWeek();
  await answer(page, { c: "" });
  const earlier = await downloaded(page);
  await openFile(page, "saved.md", earlier);
  await answer(page, { a: "newer a", c: "newer c" });
  await openFile(page, "saved.md", earlier);
  await expectAnswers(page, { a: "int", b: "bool", c: "" });
  expect(await notice(page)).toContain("These are the answers in the file");
  expect(await downloaded(page)).toBe(earlier);

  await reload(page);
  const first = page.locator(".blank").first();
  await first.getByText("Other versions (1)").click();
  await press(first, "Use this one");
  await expectAnswers(page, { a: "newer a", c: "" });
  expect(await first.locator(".kept pre").allInnerTexts()).toEqual(["int"]);
  await chooseSheet(page, "saved.md");
  await expectAnswers(page, { a: "newer a", c: "newer c" });
});

test("the download of a built-in sheet offers the newer answers, all at once", async () => {
  const page = await showSheets(await visit());
  await answer(page, { stuck: "older" });
  const earlier = await downloaded(page);
  await answer(page, { stuck: "newer", steps: "later" });
  await openFile(page, "evaluation (1).md", earlier);
  await expectAnswers(page, { stuck: "older", steps: "" });
  await accept(page, "Use those answers");
  await expectAnswers(page, { stuck: "newer", steps: "later" });
});

test("the same handout, opened again, keeps its entry and its answers", async () => {
  const page = await answeredWeek();
  const before = await entries(page);
  await openFile(page, "week.md", WEEK);
  await expectAnswers(page, ANSWERS);
  expect(await notice(page)).toContain("You have opened this file before");
  expect(await entries(page)).toEqual(before);
});

test.each([
  ["week.md", "Week 3"],
  ["fixed.md", "Week 3 (corrected)"],
  ["other.txt", "Another title"],
])(
  "the corrected sheet %s gets the answers by name, and keeps one whose exercise has gone",
  async (name, title) => {
    const page = await answeredWeek();
    await openFile(page, name, handout(title, { added: "2", c: "()", a: "1 + 1" }));
    await expectAnswers(page, { added: "", c: "unit", a: "int" });
    expect(await downloaded(page)).toContain(":type 1 + 1\n```\n\n```answer a\nint\n");
    await reload(page);
    expect(await page.locator(".leftovers pre").innerText()).toBe("bool");
    await openFile(page, name, handout(title, { b: "false", a: "1 + 1" }));
    await expectAnswers(page, { b: "bool", a: "int" });
  },
);

test("the start of an answer that the teacher has filled in does not displace the student's", async () => {
  const started = (term: string) => handout("Week", { a: term }).replace("answer a\n", "answer a\nint → ?\n");
  const page = await showSheets(await visit());
  await openFile(page, "week.md", started("λx: int. y"));
  await answer(page, { a: "int → int" });
  await openFile(page, "week.md", started("λx: int. x"));
  await expectAnswers(page, { a: "int → int" });
  await accept(page, "Leave them out");
  await expectAnswers(page, { a: "int → ?" });
});

test("next week's sheet of the same name starts empty, and is only offered the answers", async () => {
  const page = await answeredWeek();
  await openFile(page, "week.md", handout("Week 4", { a: "2", b: "false" }));
  await expectAnswers(page, { a: "", b: "" });
  await accept(page, "Use those answers");
  await expectAnswers(page, { a: "int", b: "bool" });
});

test("an update that takes away an exercise or a sheet, or refuses a file, leaves the answers in sight", async () => {
  const page = await visit();
  const stored = {
    [storageKey("answer evaluation former")]: "to a former exercise",
    [storageKey("answer retired a")]: "to a former sheet",
    [storageKey("answer odd.md a")]: "to a refused file",
    [storageKey("sheet files")]: { "odd.md": "```exercise a colour=red\n```\n" },
  };
  await page.evaluate((values) => {
    for (const [key, value] of Object.entries(values)) localStorage.setItem(key, JSON.stringify(value));
  }, stored);
  await showSheets(page);
  const leftovers = () => page.locator(".leftovers pre").allInnerTexts();
  expect(await leftovers()).toEqual(["to a former exercise"]);
  await chooseSheet(page, "retired");
  expect(await leftovers()).toEqual(["to a former sheet"]);
  await chooseSheet(page, "odd.md");
  expect(await leftovers()).toEqual(["to a refused file"]);
  expect(await downloaded(page)).toMatch(/colour=red.*```answer a\nto a refused file\n```/s);
});

test("an entry is deleted only after a question, leaves nothing behind, and Undo brings it back", async () => {
  const page = await answeredWeek();
  await press(page, "Delete…");
  await page.getByRole("dialog", { name: "Delete “week.md” and its 3 answers" }).waitFor();
  await page.keyboard.press("Enter");
  await expectAnswers(page, ANSWERS);

  await press(page, "Delete…");
  await accept(page, "Delete");
  expect(await entries(page)).not.toContain("week.md");
  expect(await page.evaluate(() => JSON.stringify(Object.entries(localStorage)))).not.toContain("week.md");
  await accept(page, "Undo");
  await reload(page);
  await expectAnswers(page, ANSWERS);
});

test("to delete a built-in sheet takes only its answers", async () => {
  const page = await showSheets(await visit());
  await answer(page, { stuck: "mine" });
  await press(page, "Delete…");
  await accept(page, "Delete");
  await expectAnswers(page, { stuck: "" });
  await accept(page, "Undo");
  await expectAnswers(page, { stuck: "mine" });
});
