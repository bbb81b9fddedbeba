import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { press, projectPath, reload, run, server, useSite, visit } from "./site";

useSite();

const TRIPLE = ":lang while\n:verify {0 <= n} i := 0; while (i < n) {i <= n} do i := i + 1 {i == n}";

test("a first visit takes at most 1.5 MB, and leaves Graphviz and Z3 for later", async () => {
  const page = await visit();
  await page.evaluate(() => navigator.serviceWorker.ready);
  const sizes = [...new Set(server.requests)].map(
    (name) => gzipSync(readFileSync(projectPath(`web/dist/${name}`))).length,
  );
  expect(sizes.reduce((one, other) => one + other)).toBeLessThan(1_500_000);
  expect(server.requests.join()).not.toMatch(/z3-|graphviz/);
});

test("Z3 proves and refutes, without any special header", async () => {
  const page = await visit();
  expect(await run(page, TRIPLE)).toBe("proved (3 conditions)");
  expect(await run(page, ":verify {1000 < x} y := x * 2 {y != 2468}")).toContain("x ↦ 1234");
});

test("where Z3 cannot be loaded, the answer is unknown, with the reason", async () => {
  server.edit = (name, content) => (name.startsWith("z3-") ? undefined : content);
  expect(await run(await visit(), TRIPLE)).toMatch(/^unknown.*could not be loaded/s);
});

test("after one visit the site works offline, and an update reaches it", async () => {
  const page = await visit();
  await page.evaluate(() => navigator.serviceWorker.ready);
  const offline = () => undefined;
  server.edit = offline;
  await reload(page);
  expect(await run(page, "6 * 7")).toBe("it : int = 42");
  await press(page, "Sheets");
  await page.locator(".blank").first().waitFor();

  server.edit = (name, content) =>
    name.startsWith("assets/")
      ? content
      : content.toString().replace("<title>", "<title>new ").replace('"version":"', '"version":"new');
  await reload(page);
  expect(await page.title()).toBe("new oolam");
  await page.evaluate(async () => (await navigator.serviceWorker.ready).update());
  await expect.poll(() => page.evaluate(() => caches.keys())).toEqual([expect.stringContaining(" new")]);
  server.edit = offline;
  await reload(page);
  expect(await page.title()).toBe("new oolam");
});
