// Opening a file. It gets an entry of its own in the menu, and no other entry is changed, so nothing can be lost.
// What remains to decide is which answers the new entry shows, if the student has worked on this sheet before:
//
// - A file with answers, such as an earlier download, shows its own.
// - A file without, such as the teacher's corrected sheet, gets the student's, by the names of the exercises.
//
// Either way, all that are not shown become other versions, and a notice offers the other choice.
import { Abandoned } from "../core/protocol";
import type { Form } from "../core/protocol";
import { decode, formOf } from "./requests";
import { Entry, areAlike, isEmpty, listings } from "./entry";
import { lastTyped, sheetFiles } from "./kept";
import { kinship } from "./kinship";
import type { Notice } from "./notice";

const MOST_BYTES = 2 << 20;

export interface Opened {
  name: string;
  notice: Notice | undefined;
}

/** Whether each answer is still the one that the file came with. */
function showsItsFile(entry: Entry): boolean {
  const isUnchanged = (name: string) => areAlike(entry.answer(name).value, entry.answerInFile(name));
  return entry.form.blanks.every((blank) => isUnchanged(blank.name));
}

function hasAnswersInFile({ blanks }: Form): boolean {
  return blanks.some((blank) => !isEmpty(blank.answer));
}

/** A file that was opened before keeps its entry, unless that would hide the file's answers behind newer ones. */
function entryFor(fileName: string, text: string, form: Form): Entry {
  const base = fileName.includes(".") ? fileName : `${fileName}.md`;
  const files = sheetFiles.value;
  for (let number = 1; ; number++) {
    const name = number === 1 ? base : `${base} (${String(number)})`;
    if (name in files && files[name] !== text) continue;
    const entry = new Entry({ name, label: name, origin: { kind: "file", text } }, form);
    if (!hasAnswersInFile(form) || showsItsFile(entry)) return entry;
  }
}

/** The other entries that have answers, starting with the one that was typed into last. */
async function answeredOthers(opened: Entry): Promise<Entry[]> {
  const others = (await listings()).filter((listing) => listing.name !== opened.name);
  const entries = await Promise.all(others.map((listing) => Entry.load(listing)));
  // Of two that were typed into at the same time, or never, the newer entry comes first.
  const answered = entries.filter((entry) => entry.answered.length > 0).reverse();
  return answered.sort((one, other) => lastTyped(other.name).value - lastTyped(one.name).value);
}

/**
 * Whether `opened` comes from the teacher, and has no answer of the student's. It need not be empty for that, since a
 * teacher may fill in the start of an answer. Such a start is the same in each edition.
 */
function isNewHandout(opened: Entry, earlier: Entry): boolean {
  if (opened.answered.length === 0) return true;
  const wasGiven = (name: string) =>
    !earlier.has(name) || areAlike(opened.answer(name).value, earlier.answerInFile(name));
  return !areAlike(opened.handout, earlier.handout) && opened.answered.every(wasGiven);
}

function hasOtherAnswers(opened: Entry, other: Entry): boolean {
  return other.answered.some((name) => !areAlike(other.answer(name).value, opened.answer(name).value));
}

/** Keeps the answers of `other` among the other versions of `opened`. */
function gatherVersions(opened: Entry, other: Entry) {
  for (const exercise of other.exercises.filter((name) => opened.has(name))) {
    opened.addVersion(exercise, { text: other.answer(exercise).value, source: `In “${other.label}”` });
    for (const version of other.versions(exercise).value) opened.addVersion(exercise, version);
  }
}

/** Undoes `carryOver`. */
function leaveOut(opened: Entry, earlier: Entry): Notice {
  for (const exercise of earlier.answered) {
    if (!opened.has(exercise)) opened.answer(exercise).remove();
  }
  for (const { name, answer } of opened.form.blanks) opened.replaceAnswer(name, answer);
  return { text: "This is the sheet as it is in the file. Your answers stay under “Other versions”." };
}

function carryOver(opened: Entry, earlier: Entry): Notice {
  for (const exercise of earlier.answered) opened.replaceAnswer(exercise, earlier.answer(exercise).value);
  return {
    text: `Your answers are carried over from “${earlier.label}”, which stays in the menu.`,
    offer: { label: "Leave them out", sheet: opened.name, accept: () => leaveOut(opened, earlier) },
  };
}

function offerAnswers(opened: Entry, other: Entry, text: string): Notice {
  const accept = () => carryOver(opened, other);
  return { text, offer: { label: "Use those answers", sheet: opened.name, accept } };
}

/** Decides which answers `opened` shows, as described at the top, and says so. */
function chooseAnswers(opened: Entry, editions: Entry[], shown: string | undefined): Notice | undefined {
  const earlier = editions.find((entry) => entry.name === shown) ?? editions[0];
  if (earlier && isNewHandout(opened, earlier)) return carryOver(opened, earlier);
  if (!showsItsFile(opened)) return { text: "You have opened this file before, and these are your answers." };
  const differing = editions.find((entry) => hasOtherAnswers(opened, entry));
  if (!differing) return undefined;
  const text =
    `These are the answers in the file. Those in “${differing.label}” differ: ` +
    "they stay in the menu, and under “Other versions”.";
  return offerAnswers(opened, differing, text);
}

/** `shown` is the name of the entry that is on the screen. */
export async function openFile(file: File, shown: string | undefined): Promise<Opened> {
  if (file.size > MOST_BYTES) throw Abandoned.because("limit", "a sheet may have at most 2 MiB here");
  const text = await decode(file);
  const opened = entryFor(file.name, text, await formOf({ kind: "file", text }));
  const others = await answeredOthers(opened);
  sheetFiles.value = { ...sheetFiles.value, [opened.name]: text };

  const editions = others.filter((other) => kinship(opened, other) === "edition");
  let notice = chooseAnswers(opened, editions, shown);
  for (const edition of editions) gatherVersions(opened, edition);

  const namesake = others.find((other) => kinship(opened, other) === "namesake");
  if (namesake && opened.answered.length === 0) {
    const hint = `“${namesake.label}” seems to be another sheet, but has answers to exercises of these names.`;
    notice = offerAnswers(opened, namesake, hint);
  }
  return { name: opened.name, notice };
}
