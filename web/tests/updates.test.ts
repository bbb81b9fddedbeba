import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { showSheets } from "./sheet-view";
import { idle, lastAnswer, openTab, press, run, server, submit, useSite, visit } from "./site";

useSite();

const TRIPLE = ":lang while\n:verify {0 <= n} i := 0; while (i < n) {i <= n} do i := i + 1 {i == n}";
/** The names that change with a build, in two parts. An update puts a word between them. */
const BUILT_NAME = /\b((?:index|worker|oolam|icon|Regular|Italic|Bold)-|z3-(?=\d))([\w-]{8}\.[a-z]|\d)/g;
const UPDATED = "updated";

/** From here on, each file of the build has another name, and the old ones are gone. */
function updateSite() {
  const renamed = (text: string) => text.replace(BUILT_NAME, `$1${UPDATED}$2`);
  server.locate = (name) => {
    if (name.includes(UPDATED)) return name.replace(UPDATED, "");
    return /^(assets|z3-)/.test(name) ? undefined : name;
  };
  server.edit = (name, content) => {
    if (!/^(index\.html|offline\.js|parts\.json|assets\/index-)/.test(name)) return content;
    return renamed(content.toString())
      .replace("<title>", "<title>new ")
      .replace('"version":"', '"version":"new');
  };
}

async function expectAllToLoad(page: Page) {
  await run(page, "let kept = 7");
  await submit(page, "let early = 2\nlet rec spin n = spin n in spin 0");
  await expect.poll(() => lastAnswer(page).innerText()).toBe("early : int = 2");
  await press(page, "Stop");
  await idle(page);
  expect(await run(page, "kept")).toBe("it : int = 7");
  await run(page, ":graph 1 + 2");
  await page.locator(".graph svg").waitFor();
  expect(await run(page, TRIPLE)).toBe("proved (3 conditions)");
  await showSheets(page);
}

function cachedFiles(page: Page): Promise<string[]> {
  return page.evaluate(async () => {
    const files: string[] = [];
    for (const name of await caches.keys()) {
      const requests = await (await caches.open(name)).keys();
      files.push(...requests.map((request) => request.url));
    }
    return files;
  });
}

async function visitTheUpdate(old: Page): Promise<Page> {
  const fresh = await openTab(old.context());
  expect(await fresh.title()).toBe("new oolam");
  await fresh.evaluate(async () => (await navigator.serviceWorker.ready).update());
  await expect.poll(() => fresh.evaluate(() => caches.keys())).toEqual([expect.stringContaining(" new")]);
  return fresh;
}

test("a tab without a service worker goes on working after an update", async () => {
  const page = await visit("", { serviceWorkers: "block" });
  updateSite();
  await expectAllToLoad(page);
});

test("an old tab goes on working, before and after a new visit has installed the update", async () => {
  const before = await visit();
  await before.evaluate(() => navigator.serviceWorker.ready);
  const after = await openTab(before.context());
  updateSite();
  await expectAllToLoad(before);
  await visitTheUpdate(before);
  await expectAllToLoad(after);
});

test("the files of the old version stay while its tab is open, and go with a later visit", async () => {
  const old = await visit();
  await old.evaluate(() => navigator.serviceWorker.ready);
  await expect.poll(() => old.evaluate(() => navigator.serviceWorker.controller !== null)).toBe(true);
  await run(old, ":graph 1 + 2");
  await old.locator(".graph svg").waitFor();
  updateSite();
  const fresh = await visitTheUpdate(old);
  server.edit = () => undefined;
  await run(old, ":graph 3 + 4");
  await lastAnswer(old).locator("svg").waitFor();

  await old.close();
  await fresh.close();
  const later = await openTab(old.context());
  const oldFiles = async () => (await cachedFiles(later)).filter((file) => !file.includes(UPDATED));
  await expect.poll(oldFiles).toEqual([`${server.address}index.html`]);
});
