// The built site, below a sub-path of a server that sets no special header, in a real browser.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import type { Browser, BrowserContext, BrowserContextOptions, Locator, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";

const FOLDER = "/course/oolam/";
/** `SITE` names another build, such as that of a release. */
const DIST = process.env["SITE"] ?? projectPath("web/dist");
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export function projectPath(relative: string): string {
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}

/** What the program prints in a terminal. `cargo build` makes it. */
export function oolam(options: string[], input = ""): string {
  const program = `${process.env["CARGO_TARGET_DIR"] ?? projectPath("target")}/debug/oolam`;
  const { stdout, error } = spawnSync(program, options, { input, encoding: "utf8", maxBuffer: 1 << 28 });
  if (error) throw error;
  return stdout;
}

export const server = {
  address: "",
  /** The files that were asked for. */
  requests: [] as string[],
  /** Changes a file on its way out. `undefined` stands for a broken connection. */
  edit: (_name: string, content: Buffer): Buffer | string | undefined => content,
  /** Which file of the build is sent for a name. `undefined` stands for one that an update has taken away. */
  locate: (name: string): string | undefined => name,
};

let browser: Browser;
let problems: string[] = [];
const untouched = { edit: server.edit, locate: server.locate };

const http = createServer((request, response) => {
  const path = new URL(request.url ?? "", server.address).pathname;
  const name = path.slice(FOLDER.length) || "index.html";
  const located = server.locate(name);
  if (located === undefined) return response.writeHead(404).end();
  const file = `${DIST}/${located}`;
  if (!path.startsWith(FOLDER) || !existsSync(file)) {
    problems.push(`${path} was asked for`);
    return response.writeHead(404).end();
  }
  server.requests.push(name);
  const content = server.edit(name, readFileSync(file));
  if (content === undefined) return response.destroy();
  return response
    .writeHead(200, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" })
    .end(content);
});

/** The headless shell is Chromium without the window around the page, which takes most of the time of a visit. */
function findChromium(): string {
  for (const name of ["chromium-headless-shell", "chromium"]) {
    const { status, stdout } = spawnSync("which", [name], { encoding: "utf8" });
    if (status === 0) return stdout.trim();
  }
  throw new Error("these tests need chromium-headless-shell or chromium, or a browser's path in CHROMIUM");
}

/** A test fails if the page throws, breaks its security policy, opens a dialog, or asks another host. */
export function useSite() {
  beforeAll(async () => {
    await new Promise<void>((listening) => http.listen(0, "127.0.0.1", listening));
    server.address = `http://127.0.0.1:${String((http.address() as AddressInfo).port)}${FOLDER}`;
    browser = await chromium.launch({ executablePath: process.env["CHROMIUM"] ?? findChromium() });
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    const found = problems;
    problems = [];
    Object.assign(server, untouched, { requests: [] });
    expect(found).toEqual([]);
  });
  afterAll(async () => {
    await browser.close();
    http.close();
  });
}

/** Opens the site in a browser that has never seen it. */
export async function visit(hash = "", options: BrowserContextOptions = {}): Promise<Page> {
  return openTab(await newBrowser(options), hash);
}

export async function newBrowser(options: BrowserContextOptions = {}): Promise<BrowserContext> {
  const context = await browser.newContext({
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  await context.route(
    (url) => !url.href.startsWith(server.address),
    (route) => {
      problems.push(`${route.request().url()} was asked for`);
      return route.abort();
    },
  );
  return context;
}

export async function openTab(context: BrowserContext, hash = ""): Promise<Page> {
  const page = await context.newPage();
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("dialog", (dialog) => problems.push(dialog.message()));
  page.on("console", (line) => line.text().includes("Content Security Policy") && problems.push(line.text()));
  await page.goto(server.address + hash);
  await idle(page);
  return page;
}

export async function idle(page: Page) {
  await page.locator('#log[aria-busy="false"]').waitFor({ state: "attached" });
}

export const textbox = (page: Page, name = "Prompt") => page.getByRole("textbox", { name, exact: true });
export const press = (scope: Page | Locator, name: string) =>
  scope.getByRole("button", { name, exact: true }).click();
export const lastAnswer = (page: Page) => page.locator("#log .answer").last();
export const clipboard = (page: Page) => page.evaluate(() => navigator.clipboard.readText());

/** The text of a field, without its placeholder. */
export function textOf(page: Page, name: string): Promise<string> {
  return textbox(page, name).evaluate((field) => {
    if (field.querySelector(".cm-placeholder")) return "";
    return [...field.querySelectorAll(".cm-line")].map((line) => line.textContent).join("\n");
  });
}

export async function expectText(page: Page, name: string, text: string) {
  await expect.poll(() => textOf(page, name)).toBe(text);
}

export async function reload(page: Page) {
  await page.reload();
  await idle(page);
}

/** The key under which the page keeps a value in the browser's storage. */
export const storageKey = (name: string) => `oolam ${FOLDER} ${name}`;

export async function submit(page: Page, text: string) {
  await textbox(page).fill(`${text}\n`);
  await textbox(page).press("Enter");
}

/** Runs `text` at the prompt, and returns the text of its last answer. */
export async function run(page: Page, text: string): Promise<string> {
  await submit(page, text);
  await idle(page);
  return lastAnswer(page).innerText();
}
