// What tests do in the view of sheets.
import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { expectText, press, textbox } from "./site";

export const sheetMenu = (page: Page) => page.getByRole("combobox", { name: "Sheet", exact: true });
export const entries = (page: Page) => sheetMenu(page).locator("option").allInnerTexts();

/** A handout that asks for the type of each term, by the name of its exercise. */
export function handout(title: string, terms: Record<string, string>): string {
  const exercises = Object.entries(terms).map(
    ([name, term]) => `\`\`\`exercise ${name}\n:type ${term}\n\`\`\`\n\n\`\`\`answer ${name}\n\`\`\`\n`,
  );
  return [`# ${title}\n`, ...exercises].join("\n");
}

export async function showSheets(page: Page): Promise<Page> {
  await press(page, "Sheets");
  await page.locator(".blank").first().waitFor();
  return page;
}

/** Does something that shows a sheet, and waits until the fields of the one before are gone. */
export async function turnPage(page: Page, action: () => Promise<unknown>) {
  const before = await page.locator("#sheet > *").first().elementHandle();
  await action();
  await expect.poll(() => before.evaluate((node) => node.isConnected)).toBe(false);
}

export function chooseSheet(page: Page, name: string): Promise<void> {
  return turnPage(page, () => sheetMenu(page).selectOption(name));
}

export function openFile(page: Page, name: string, text: string): Promise<void> {
  const file = { name, mimeType: "text/plain", buffer: Buffer.from(text) };
  return turnPage(page, () => page.locator("#sheet-file").setInputFiles(file));
}

export async function answer(page: Page, answers: Record<string, string>) {
  for (const [name, text] of Object.entries(answers)) await textbox(page, `Answer ${name}`).fill(text);
}

export async function expectAnswers(page: Page, answers: Record<string, string>) {
  for (const [name, text] of Object.entries(answers)) await expectText(page, `Answer ${name}`, text);
}

export async function downloaded(page: Page): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download")]);
  return readFileSync(await download.path(), "utf8");
}
