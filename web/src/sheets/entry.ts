// An entry of the menu of sheets: a sheet together with the student's answers to it.
import { Abandoned } from "../core/protocol";
import type { Failure, Form, SheetOrigin } from "../core/protocol";
import type { Stored } from "../storage/stored";
import { builtInSheets, formOf } from "./requests";
import { answeredExercises, answeredSheets, sheetFiles, storedAnswer, storedVersions } from "./kept";
import type { Version } from "./kept";

/** A line of the menu. It becomes an `Entry` once its sheet has been read. */
export interface Listing {
  name: string;
  /** What the menu shows. */
  label: string;
  /** There is none if answers are all that is left of the sheet. */
  origin: SheetOrigin | undefined;
}

export function areAlike(one: string, other: string): boolean {
  return one.trimEnd() === other.trimEnd();
}

export function isEmpty(answer: string): boolean {
  return answer.trim() === "";
}

/** The built-in sheets, then the files, then those that have gone and left answers behind. */
export async function listings(): Promise<Listing[]> {
  const found: Listing[] = [];
  for (const { name, title } of await builtInSheets()) {
    found.push({ name, label: title, origin: { kind: "built-in", name } });
  }
  for (const [name, text] of Object.entries(sheetFiles.value)) {
    found.push({ name, label: name, origin: { kind: "file", text } });
  }
  for (const name of answeredSheets()) {
    if (found.some((listing) => listing.name === name)) continue;
    found.push({ name, label: `${name} (answers only)`, origin: undefined });
  }
  return found;
}

export class Entry {
  readonly name: string;
  readonly label: string;
  readonly origin: SheetOrigin | undefined;

  constructor(
    listing: Listing,
    readonly form: Form,
    /** Why the sheet cannot be read, if it cannot. Its form is then empty. */
    readonly flaw?: Failure,
  ) {
    this.name = listing.name;
    this.label = listing.label;
    this.origin = listing.origin;
  }

  /** The answers to a sheet that cannot be read are still there, so that is no reason to fail. */
  static async load(listing: Listing): Promise<Entry> {
    try {
      if (!listing.origin) throw Abandoned.because("io", "this sheet is gone, but its answers are kept");
      return new Entry(listing, await formOf(listing.origin));
    } catch (error) {
      return new Entry(listing, { blanks: [], ending: "" }, (error as Abandoned).failure);
    }
  }

  /** The name of its file, without the number that tells it from others in the menu. */
  get fileName(): string {
    const name = this.name.replace(/ \(\d+\)$/, "");
    return name.includes(".") ? name : `${name}.md`;
  }

  /** The sheet without its answers. */
  get handout(): string {
    return this.form.blanks.map((blank) => blank.lead).join("") + this.form.ending;
  }

  /** The names of the exercises on the sheet, and of those that have gone from it but have an answer. */
  get exercises(): string[] {
    const onSheet = this.form.blanks.map((blank) => blank.name);
    return [...new Set([...onSheet, ...answeredExercises(this.name)])];
  }

  /** The names of the exercises whose answer is not empty. */
  get answered(): string[] {
    return this.exercises.filter((exercise) => !isEmpty(this.answer(exercise).value));
  }

  has(exercise: string): boolean {
    return this.form.blanks.some((blank) => blank.name === exercise);
  }

  answerInFile(exercise: string): string {
    return this.form.blanks.find((blank) => blank.name === exercise)?.answer ?? "";
  }

  answer(exercise: string): Stored<string> {
    return storedAnswer(this.name, exercise, this.answerInFile(exercise));
  }

  versions(exercise: string): Stored<Version[]> {
    return storedVersions(this.name, exercise);
  }

  /** Adds a version, unless its text is there already. */
  addVersion(exercise: string, version: Version) {
    const versions = this.versions(exercise);
    const known = [this.answer(exercise).value, ...versions.value.map(({ text }) => text)];
    if (isEmpty(version.text) || known.some((text) => areAlike(text, version.text))) return;
    versions.value = [...versions.value, version];
  }

  /** The answer that stood there becomes one of the other versions. */
  replaceAnswer(exercise: string, text: string) {
    const answer = this.answer(exercise);
    const before = answer.value;
    if (areAlike(before, text)) return;
    const versions = this.versions(exercise);
    const others = versions.value.filter(
      (other) => !areAlike(other.text, text) && !areAlike(other.text, before),
    );
    const source = areAlike(before, this.answerInFile(exercise)) ? "In the file" : "Here before";
    if (!isEmpty(before)) others.unshift({ text: before, source });
    if (others.length > 0) versions.value = others;
    else versions.remove();
    answer.value = text;
  }
}
