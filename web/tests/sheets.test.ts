import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { openFile, showSheets } from "./sheet-view";
import { oolam, press, projectPath, server, textbox, useSite, visit } from "./site";

useSite();

interface Report {
  exercises: { score: number; max: number; value: string }[];
}

async function openSheets(): Promise<Page> {
  return showSheets(await visit());
}

/** Downloads the sheet, and expects `oolam grade` to give the marks that the page shows. */
async function expectSameMarks(page: Page, sheet: string): Promise<string[]> {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download")]);
  const { exercises } = JSON.parse(oolam(["grade", sheet, await download.path(), "--json"])) as Report;
  const expected = exercises.map(
    ({ score, max, value }) =>
      `${value.replace("missing", "no answer")}, ${String(Math.round(score * 100) / 100)} of ${String(max)}`,
  );
  await expect.poll(() => page.locator(".standing").allInnerTexts()).toEqual(expected);
  return exercises.map(({ value }) => value);
}

test("a built-in sheet is marked as one types, survives a reload, and is graded alike", async () => {
  const page = await openSheets();
  await page.getByRole("combobox", { name: "Sheet" }).selectOption("objects");
  await textbox(page, "Answer self").fill("o#two\n→ (method one = 1; method two = o#one + 1)#two\n→ 3");
  await textbox(page, "Answer tree").fill("(object method m = 1; method m = 2 end)#m ⇓ 2 by Send\n  ?");
  await textbox(page, "Answer clock").fill(
    "let clock = object val h = 0; method hour = h; method tick = {< h = h + 1 >} end",
  );
  await textbox(page, "Answer copy").fill("```");
  expect(await page.locator(".blank .cm-lintRange-error").filter({ hasText: "3" }).innerText()).toBe("3");
  expect(await page.locator(".blank .inference").innerText()).toContain("Send");
  expect(await page.locator("#sheet").innerText()).not.toContain("after 50");
  await page.reload();
  await page.locator(".blank").first().waitFor();
  expect(await expectSameMarks(page, "objects")).toEqual(["missing", "wrong", "wrong", "open", "wrong"]);
});

test("a sheet from a file keeps its answers, and its invariant goes to Z3", async () => {
  const page = await openSheets();
  const sheet = projectPath("tests/sheet.md");
  await page.locator("#sheet-file").setInputFiles(sheet);
  await textbox(page, "Answer type").fill("int");
  expect(await expectSameMarks(page, sheet)).toEqual(["right", "right", "wrong", "right", "right", "right"]);
});

test("an answer that loops can be stopped, and the next is marked", async () => {
  const page = await openSheets();
  const blank = page.locator(".blank").last();
  await textbox(page, "Answer iterate").fill("let rec iterate n f x = iterate n f x");
  await press(blank, "Stop");
  await expect.poll(() => blank.innerText()).toContain("error[interrupted]");
  await textbox(page, "Answer iterate").fill(
    "let rec iterate n f x = if n = 0 then x else iterate (n - 1) f (f x)",
  );
  await expect.poll(() => blank.locator(".standing").innerText()).toBe("right, 2 of 2");
});

test("the prose of a sheet brings no markup, and a flaw is told with its line", async () => {
  const page = await openSheets();
  const open = (text: string) =>
    page.locator("#sheet-file").setInputFiles({
      name: "s.md",
      mimeType: "text/plain",
      buffer: Buffer.from(`\ufeff${text}`, "utf16le"),
    });
  const prose = "# Mine\n<script>alert(1)</script> ![a](picture.png) [b](javascript:alert(1))\n\n";
  await open(prose + readFileSync(projectPath("sheets/types.md"), "utf8"));
  await page.getByRole("heading", { name: "Mine" }).waitFor();
  expect(await page.locator("#sheet").innerText()).toContain("<script>");
  expect(await page.locator('#sheet :is(script, img[src], a[href^="javascript"])').count()).toBe(0);
  await open("\n```exercise a colour=red\n```");
  await expect.poll(() => page.getByRole("alert").innerText()).toContain("line 2");
});

test("an undecided answer says so, with its flag, and is counted in the total", async () => {
  server.edit = (name, content) => (name.startsWith("z3-") ? undefined : content);
  const page = await openSheets();
  await openFile(page, "sheet.md", readFileSync(projectPath("tests/sheet.md"), "utf8"));
  const blank = page.locator(".blank").filter({ has: textbox(page, "Answer invariant") });
  await expect.poll(() => blank.locator(".standing").innerText()).toMatch(/^undecided/);
  expect(await blank.innerText()).toContain("cannot tell whether this is right");
  expect(await blank.locator(".flag").innerText()).toMatch(/your teacher.*undecided/);
  await expect.poll(() => page.locator("#total").innerText()).toMatch(/of 12 points, 1 undecided$/);
});
