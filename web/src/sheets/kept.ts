// What the browser keeps of sheets. A sheet goes by its name in the menu, and an answer by the name of its exercise,
// so an answer stays with its exercise when the sheet changes around it. Each answer is stored on its own, so that
// two tabs which change different ones cannot undo each other.
import { browserShelf } from "../storage/shelf";
import { Stored, asListOf, asNumber, asText, isRecord, isText } from "../storage/stored";

/** An answer that is kept beside the one in the field, under "Other versions". */
export interface Version {
  text: string;
  /** Where it comes from, in words for the student. */
  source: string;
}

/** What an answer is stored under. */
interface Place {
  sheet: string;
  exercise: string;
}

function asFiles(json: unknown): Record<string, string> | undefined {
  if (!isRecord(json)) return undefined;
  const files: Record<string, string> = {};
  for (const [name, text] of Object.entries(json)) {
    if (isText(text)) files[name] = text;
  }
  return files;
}

function isVersion(json: unknown): json is Version {
  return isRecord(json) && isText(json["text"]) && isText(json["source"]);
}

/** The texts of the sheets that were opened from files. */
export const sheetFiles = new Stored("sheet files", asFiles, {});

/** Until something is typed, an answer is the one in the sheet's file. */
export function storedAnswer(sheet: string, exercise: string, inFile = ""): Stored<string> {
  return new Stored(`answer ${sheet} ${exercise}`, asText, inFile);
}

export function storedVersions(sheet: string, exercise: string): Stored<Version[]> {
  return new Stored(`versions ${sheet} ${exercise}`, asListOf(isVersion), []);
}

/** When something was last typed into a sheet, in milliseconds. */
export function lastTyped(sheet: string): Stored<number> {
  return new Stored(`last typed ${sheet}`, asNumber, 0);
}

function storedPlaces(): Place[] {
  const names = [...browserShelf.namesAfter("answer "), ...browserShelf.namesAfter("versions ")];
  return [...new Set(names)].map((name) => {
    // The name of a sheet may have blanks, and that of an exercise has none.
    const gap = name.lastIndexOf(" ");
    return { sheet: name.slice(0, gap), exercise: name.slice(gap + 1) };
  });
}

/** The sheets for which an answer is stored, whether or not they still exist. */
export function answeredSheets(): string[] {
  return [...new Set(storedPlaces().map((place) => place.sheet))];
}

/** The exercises for which an answer is stored, whether or not the sheet still has them. */
export function answeredExercises(sheet: string): string[] {
  const places = storedPlaces().filter((place) => place.sheet === sheet);
  return places.map((place) => place.exercise);
}
