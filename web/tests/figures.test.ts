import { expect, test } from "vitest";
import { clipboard, lastAnswer, oolam, press, run, useSite, visit } from "./site";

useSite();

test("a trace goes forward and back, by key and by click, with its redex marked", async () => {
  const page = await visit();
  await run(page, ":step (λx. x / 0) (6 * 7)");
  const trace = lastAnswer(page);
  const redex = () => trace.locator("[aria-current] mark").innerText();
  expect(await redex()).toBe("(6 * 7)");
  await page.keyboard.press("ArrowRight");
  expect(await redex()).toBe("(λx. x / 0) 42");
  expect(await trace.innerText()).not.toContain("division");
  await press(trace, "Forward");
  expect(await trace.innerText()).toContain("error[division-by-zero]");
  await press(trace, "Back");
  expect(await trace.getByRole("listitem").count()).toBe(2);
});

test("a derivation has its premises above its bar, folds, and explains itself", async () => {
  const page = await visit();
  const question = ":derive type λf: <alpha: int; beta: bool; gamma: unit>. λx: int. f#alpha + x * 2 - 1";
  await run(page, question);
  const tree = lastAnswer(page);
  const tops = await tree
    .locator(".conclusion")
    .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().top));
  expect(tops.at(-1)).toBe(Math.max(...tops));
  expect(await tree.locator('[aria-expanded="false"]').count()).toBeGreaterThan(0);
  await press(tree, "Unfold all");
  expect(await tree.locator('[aria-expanded="false"]').count()).toBe(0);
  await tree.locator(".abbreviation").first().click();
  expect(await page.locator("#explanation").innerText()).toContain("gamma: unit");
  await page.keyboard.press("Escape");
  await tree.locator("[aria-expanded]").last().press("Enter");
  expect(await tree.locator(".conclusion").count()).toBe(1);
  await press(tree, "Abstr");
  expect(await page.locator("#explanation .premises").innerText()).toContain("Γ, x: τ ⊢ e");
  await page.keyboard.press("Escape");
  await press(tree, "Copy as LaTeX");
  expect(oolam(["-e", question, "-e", ":latex"])).toContain(await clipboard(page));
  expect(await clipboard(page)).toContain("prooftree");
});

test("a large tree starts folded, but for the way to where it fails", async () => {
  const page = await visit();
  await run(page, `:derive type ${"1 + (".repeat(12)}not 1${")".repeat(12)}`);
  expect(await lastAnswer(page).locator(".faulty > .conclusion").innerText()).toBe("int ≲ bool");
});

test(":check shows each mistake at its place", async () => {
  const page = await visit();
  await run(page, ":check\n  (λx. x) (1 + 1) ⇓ 2 by App\n    ?\n    1 + 1 ⇓ 3 by Op");
  const marks = await lastAnswer(page).locator(".entries .verdict").allInnerTexts();
  expect([marks, await lastAnswer(page).locator(".blamed").innerText()]).toEqual([["✓", "?", "✗"], "3"]);
});

test("no view is wider than a phone", async () => {
  const page = await visit("", { viewport: { width: 390, height: 800 }, colorScheme: "dark" });
  await run(page, ":help\n:derive type λf. λg. λx. f (g x) + 1");
  for (const view of ["Session", "Editor", "Sheets"]) {
    await press(page, view);
    if (view === "Sheets") await page.locator(".blank").first().waitFor();
    const overflow = await page
      .locator("html, .scroller")
      .evaluateAll((all) => all.map((one) => one.scrollWidth - one.clientWidth));
    expect(Math.max(...overflow), view).toBe(0);
  }
});
