import type { Page } from "playwright-core";
import { test } from "vitest";
import { showSheets } from "./sheet-view";
import { expectText, lastAnswer, newBrowser, openTab, press, run, textbox, useSite } from "./site";

useSite();

/** As the browser's debugging protocol counts them. */
const ALT = 1;
const CTRL = 2;

/** Characters of the third level on German and Italian keyboards, with the code of a key that has them. */
const KEYS = { "\\": 219, "[": 56, "]": 57, "{": 55, "}": 48, "|": 220, "@": 81, "~": 187, "`": 57, "€": 69 };
const ALL = Object.keys(KEYS).join("");

async function visitFrom(platform: string): Promise<Page> {
  const context = await newBrowser();
  await context.addInitScript((value) => Object.defineProperty(navigator, "platform", { value }), platform);
  return openTab(context);
}

/** As on Windows, the character follows its key, and the browser drops it if the page has taken the key. */
async function typeAll(page: Page, modifiers: number) {
  const keyboard = await page.context().newCDPSession(page);
  for (const [key, windowsVirtualKeyCode] of Object.entries(KEYS)) {
    const event = { key, modifiers, windowsVirtualKeyCode };
    await keyboard.send("Input.dispatchKeyEvent", { ...event, type: "rawKeyDown" });
    await keyboard.send("Input.dispatchKeyEvent", { type: "char", key, text: key });
    await keyboard.send("Input.dispatchKeyEvent", { ...event, type: "keyUp" });
  }
}

test.each([
  ["Win32", CTRL | ALT],
  ["Linux x86_64", CTRL | ALT],
  ["MacIntel", ALT],
])("on %s, each field gets the characters behind AltGr or Option", async (platform, modifiers) => {
  const page = await visitFrom(platform);
  await run(page, ":trace 1 + 2");
  await typeAll(page, modifiers);
  await expectText(page, "Prompt", ALL);
  await lastAnswer(page).locator("ol").focus();
  await typeAll(page, modifiers);
  await expectText(page, "Prompt", ALL + ALL);

  await press(page, "Editor");
  await textbox(page, "Editor").focus();
  await typeAll(page, modifiers);
  await expectText(page, "Editor", ALL);

  await showSheets(page);
  await textbox(page, "Answer stuck").focus();
  await typeAll(page, modifiers);
  await expectText(page, "Answer stuck", ALL);
});
