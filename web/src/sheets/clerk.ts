// What the core is asked about sheets.
import { Core } from "../core/core";
import { Abandoned } from "../core/protocol";
import type { Form, Grade, OrFlaw, SheetOrigin, SheetTitle } from "../core/protocol";

const clerk = new Core("none");
/** Marking has a core of its own, so that an answer that loops keeps nobody from downloading. */
const examiner = new Core("none");

function flawless<T extends object>(response: OrFlaw<T>): T {
  if ("flaw" in response) throw Abandoned.because("syntax", response.flaw);
  return response;
}

export function builtInSheets(): Promise<SheetTitle[]> {
  return clerk.ask({ kind: "sheets" });
}

export async function decode(file: File): Promise<string> {
  return clerk.ask({ kind: "decode", bytes: [...new Uint8Array(await file.arrayBuffer())] });
}

export async function formOf(sheet: SheetOrigin): Promise<Form> {
  return flawless(await clerk.ask({ kind: "open-sheet", sheet }));
}

/** `answers` are in the order of the exercises. */
export async function filledIn(sheet: SheetOrigin, answers: string[]): Promise<string> {
  return flawless(await clerk.ask({ kind: "fill-sheet", sheet, answers })).text;
}

export async function mark(
  sheet: SheetOrigin,
  exercise: number,
  answer: string,
  signal: AbortSignal,
): Promise<Grade> {
  return flawless(await examiner.ask({ kind: "mark-answer", sheet, exercise, answer }, signal));
}
