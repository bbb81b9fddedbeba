// The requests to the core about sheets. Each throws `Abandoned` if it fails, or if the sheet has a flaw.
import { Core } from "../core/core";
import { Abandoned } from "../core/protocol";
import type { Form, Grade, OrFlaw, SheetOrigin, SheetTitle } from "../core/protocol";

const core = new Core("stateless");
/** Marking has a core of its own, so that an answer that loops does not hold up a download. */
const markingCore = new Core("stateless");

function throwIfFlawed<T extends object>(response: OrFlaw<T>): T {
  if ("flaw" in response) throw Abandoned.because("syntax", response.flaw);
  return response;
}

export function builtInSheets(): Promise<SheetTitle[]> {
  return core.ask({ kind: "sheets" });
}

export async function decode(file: File): Promise<string> {
  return core.ask({ kind: "decode", bytes: [...new Uint8Array(await file.arrayBuffer())] });
}

export async function formOf(sheet: SheetOrigin): Promise<Form> {
  return throwIfFlawed(await core.ask({ kind: "open-sheet", sheet }));
}

/** `answers` are in the order of the exercises. */
export async function filledIn(sheet: SheetOrigin, answers: string[]): Promise<string> {
  return throwIfFlawed(await core.ask({ kind: "fill-sheet", sheet, answers })).text;
}

export async function mark(
  sheet: SheetOrigin,
  exercise: number,
  answer: string,
  signal: AbortSignal,
): Promise<Grade> {
  return throwIfFlawed(await markingCore.ask({ kind: "mark-answer", sheet, exercise, answer }, signal));
}
