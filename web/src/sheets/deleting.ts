// Deleting an entry of the menu. It takes a second decision, and can be undone until another sheet is shown.
import { byId } from "../dom";
import type { Entry } from "./entry";
import { lastTyped, sheetFiles } from "./kept";
import type { Version } from "./kept";
import type { Notice } from "./notice";

interface DeletedAnswer {
  exercise: string;
  text: string;
  versions: Version[];
}

function question(entry: Entry): string {
  const count = entry.answered.length;
  const answers = count === 1 ? "1 answer" : `${String(count)} answers`;
  if (entry.origin?.kind === "built-in") {
    return `Delete your ${answers} to “${entry.label}”? The sheet is built in, and stays.`;
  }
  return `Delete “${entry.label}” and its ${answers} from this browser?`;
}

export function confirmDeletion(entry: Entry): Promise<boolean> {
  const dialog = byId("deletion") as HTMLDialogElement;
  byId("deletion-question").textContent = question(entry);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      resolve(dialog.returnValue === "delete");
    };
  });
}

function restore(entry: Entry, answers: DeletedAnswer[]): Notice {
  if (entry.origin?.kind === "file")
    sheetFiles.value = { [entry.name]: entry.origin.text, ...sheetFiles.value };
  for (const { exercise, text, versions } of answers) {
    if (text !== entry.answerInFile(exercise)) entry.replaceAnswer(exercise, text);
    for (const version of versions) entry.addVersion(exercise, version);
  }
  return { text: `“${entry.label}” is back, with its answers.` };
}

export function deleteEntry(entry: Entry): Notice {
  const answers: DeletedAnswer[] = [];
  for (const exercise of entry.exercises) {
    const answer = entry.answer(exercise);
    const versions = entry.versions(exercise);
    answers.push({ exercise, text: answer.value, versions: versions.value });
    answer.remove();
    versions.remove();
  }
  lastTyped(entry.name).remove();
  const otherFiles = Object.entries(sheetFiles.value).filter(([name]) => name !== entry.name);
  sheetFiles.value = Object.fromEntries(otherFiles);
  const isBuiltIn = entry.origin?.kind === "built-in";
  return {
    text: isBuiltIn ? `Your answers to “${entry.label}” are deleted.` : `“${entry.label}” is deleted.`,
    offer: { label: "Undo", sheet: entry.name, accept: () => restore(entry, answers) },
  };
}
