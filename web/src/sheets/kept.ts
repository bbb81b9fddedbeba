// What the browser keeps of sheets. A sheet goes by its name in the menu, and an answer by the name of its exercise,
// so an answer stays with its exercise when the sheet changes around it.
import { Stored, asText, isRecord, isText } from "../storage/stored";

function asFiles(json: unknown): Record<string, string> | undefined {
  if (!isRecord(json)) return undefined;
  const files: Record<string, string> = {};
  for (const [name, text] of Object.entries(json)) {
    if (isText(text)) files[name] = text;
  }
  return files;
}

/** The texts of the sheets that were opened from files. */
export const sheetFiles = new Stored("sheet files", asFiles, {});

/** It is `null` until something is typed; till then, the answer is the one in the sheet's file. */
export function typedAnswer(sheet: string, exercise: string): Stored<string | null> {
  return new Stored<string | null>(`answer ${sheet} ${exercise}`, asText, null);
}
