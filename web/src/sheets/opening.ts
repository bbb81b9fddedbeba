// Opening a file. It gets an entry of its own in the menu, and no other entry is changed, so nothing can be lost.
import { Abandoned } from "../core/protocol";
import { decode, formOf } from "./clerk";
import type { Form } from "./clerk";
import { Entry, areAlike, isEmpty } from "./entry";
import { sheetFiles } from "./kept";
import type { Notice } from "./notice";

const MOST_BYTES = 2 << 20;

export interface Opened {
  name: string;
  notice: Notice | undefined;
}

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

export async function openFile(file: File): Promise<Opened> {
  if (file.size > MOST_BYTES) throw Abandoned.because("limit", "a sheet may have at most 2 MiB here");
  const text = await decode(file);
  const opened = entryFor(file.name, text, await formOf({ kind: "file", text }));
  sheetFiles.value = { ...sheetFiles.value, [opened.name]: text };
  return { name: opened.name, notice: undefined };
}
