import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  clipboard,
  idle,
  lastAnswer,
  oolam,
  press,
  projectPath,
  run,
  submit,
  textbox,
  useSite,
  visit,
} from "./site";

useSite();

const LOOP = "let rec spin n = spin n in spin 0";
const squeezed = (text: string) => text.replace(/[\s`]+/g, "");

test("the tutorial gives the answers that it prints", async () => {
  const page = await visit();
  const blocks = readFileSync(projectPath("docs/tutorial.md"), "utf8").matchAll(/```oolam\n(.*?)```/gs);
  const turns = [...blocks].flatMap(([, block = ""]) => block.split(/^> /m).slice(1));
  expect(turns.length).toBeGreaterThan(30);
  for (const turn of turns) {
    const [first = "", ...rest] = turn.split("\n");
    const input = [first, ...rest.filter((line) => line.startsWith(". ")).map((line) => line.slice(2))].join(
      "\n",
    );
    const printed = rest.filter((line) => !line.startsWith(". ")).join("\n");
    const shown = await run(page, input);
    if (/^:(trace|derive)/.test(input)) expect(await lastAnswer(page).locator("figure").count()).toBe(1);
    else expect(squeezed(shown), input).toContain(squeezed(printed.split(/^(?:\.\.\.| +│)/m)[0] ?? ""));
  }
});

test("the prompt waits for a whole phrase, completes, and has a history", async () => {
  const page = await visit();
  await page.keyboard.type("let long_name = \\lambda");
  await page.keyboard.press("Tab");
  await expect.poll(() => textbox(page).innerText()).toBe("let long_name = λ");
  await page.keyboard.type("x.\n  x + 1\n");
  await idle(page);
  await page.keyboard.type("long_");
  await page.keyboard.press("Tab");
  await expect.poll(() => textbox(page).innerText()).toBe("long_name");
  await page.keyboard.type(" 41\n");
  await expect.poll(() => lastAnswer(page).innerText()).toBe("it : int = 42");
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("ArrowUp");
  expect(await textbox(page).locator(".shade-keyword").first().innerText()).toBe("let");
});

test("Stop, a limit and the browser's stack end a phrase, and keep the definitions", async () => {
  const page = await visit();
  await run(
    page,
    "let r = ref 1\nlet rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)\nlet big = fib 33",
  );
  await submit(page, `let early = 2\nr := 5; ${LOOP}`);
  await expect.poll(() => lastAnswer(page).innerText()).toBe("early : int = 2");
  await press(page, "Stop");
  await idle(page);
  expect(await lastAnswer(page).innerText()).toContain("error[interrupted]");
  for (const tooMuch of [
    `${"(".repeat(20_000)}1${")".repeat(20_000)}`,
    "let rec grow l = grow (1 :: l) in grow []",
    ":engine big\nlet rec sum n = if n = 0 then 0 else n + sum (n - 1) in sum 100000",
  ]) {
    expect(await run(page, tooMuch)).toContain("error[limit]");
  }
  expect(await run(page, "!r + early + big")).toBe("it : int = 3524581");
});

test("a reload keeps the session, the draft and the history, and does not run a loop again", async () => {
  const page = await visit();
  await run(page, "let kept = 7");
  await submit(page, LOOP);
  await textbox(page).fill("kept +");
  await page.reload();
  await idle(page);
  expect(await textbox(page).innerText()).toBe("kept +");
  expect(await run(page, "kept")).toBe("it : int = 7");
  await press(page, "New");
  expect(await run(page, "kept")).toContain("error[unbound]");
  await page.keyboard.press("ArrowUp");
  expect(await textbox(page).innerText()).toBe("kept");
});

test("a link runs its text, and Share makes one", async () => {
  const page = await visit("#run=let%20x%20=%20%22%CE%BB%20100%%22%0A1+2");
  expect(await page.locator(".answer").allInnerTexts()).toEqual(['x : string = "λ 100%"', "it : int = 3"]);
  await run(page, "(λy. y) x");
  await page.reload();
  await idle(page);
  expect(await lastAnswer(page).innerText()).toBe('it : string = "λ 100%"');
  await press(page, "Share");
  const other = await visit(new URL(await clipboard(page)).hash);
  expect(await other.locator(".answer").allInnerTexts()).toEqual(
    await page.locator(".answer").allInnerTexts(),
  );
});

test("strings, errors, graphs and links stay text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const page = await visit(
    `#run=${encodeURIComponent(`"${markup}"\n1 + "${markup}"\n:graph fst ("${markup}", 1)`)}`,
  );
  await page.locator(".graph svg").waitFor();
  for (const text of await page.locator(".answer").allInnerTexts())
    expect(squeezed(text)).toContain(squeezed(markup));
  expect(await page.locator("#log :is(img, image)").count()).toBe(0);
});

test(":save downloads a transcript", async () => {
  const page = await visit("#run=1%2B1");
  const [download] = await Promise.all([page.waitForEvent("download"), run(page, ":save mine.transcript")]);
  expect(download.suggestedFilename()).toBe("mine.transcript");
  expect(readFileSync(await download.path(), "utf8")).toContain("> 1+1\nit : int = 2\n");
});

test("the editor runs its file, underlines the error, and keeps what was typed", async () => {
  const page = await visit();
  await press(page, "Editor");
  await textbox(page, "Editor").fill('let s = "😀λ"\nlet n = 1 + missing\nlet never = 2');
  await textbox(page, "Editor").press("Control+Enter");
  expect(await page.locator("#file .cm-lintRange-error").innerText()).toBe("missing");
  expect(await lastAnswer(page).innerText()).toContain("line 2 of the editor");
  await page.getByRole("combobox", { name: "Examples" }).selectOption({ label: "A counter" });
  await page.reload();
  await page.getByRole("combobox", { name: "Examples" }).selectOption({ label: "My file" });
  expect(await textbox(page, "Editor").innerText()).toContain("let never = 2");
});

test("every example runs, and fails only where the terminal does", async () => {
  const page = await visit();
  await press(page, "Editor");
  const options = await page.locator("#examples optgroup option").all();
  expect(options.length).toBeGreaterThan(12);
  for (const option of options) {
    const path = (await option.getAttribute("value")) ?? "";
    await page.locator("#examples").selectOption(path);
    await press(page, "Run");
    await idle(page);
    const fails = oolam(["--json", projectPath(path.replace("../..", "web"))]).includes('{"ok":false');
    expect([path, await page.locator("#log > article:last-child .failure").count()]).toEqual([
      path,
      Number(fails),
    ]);
    expect(fails).toBe(path.includes("mistakes"));
  }
});
