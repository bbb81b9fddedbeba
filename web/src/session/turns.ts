// What a tab keeps of its sessions: the inputs of each, so that they can be run again.
import { tabShelf } from "../storage/shelf";
import { Stored, asListOf, isRecord } from "../storage/stored";

export interface Input {
  text: string;
  isFile: boolean;
  /** It came while a quiz was waiting. */
  isReply?: boolean;
}

/** An input, as far as it got. */
export interface Turn extends Input {
  /** How many of its phrases have ended. */
  phrases: number;
  isFinished: boolean;
}

/** The sessions of a tab are told apart by a number, which is higher for a later one. */
export const FIRST_SESSION = 0;

function isTurn(json: unknown): json is Turn {
  return isRecord(json) && typeof json["text"] === "string" && typeof json["isFile"] === "boolean";
}

export function storedTurns(session: number): Stored<Turn[]> {
  const name = session === FIRST_SESSION ? "session" : `session ${String(session)}`;
  return new Stored(name, asListOf(isTurn), [], tabShelf);
}

/** From the first to the latest. */
export function sessionNumbers(): number[] {
  const later = tabShelf.namesAfter("session ").map(Number).filter(Number.isInteger);
  return [FIRST_SESSION, ...later.sort((one, other) => one - other)];
}

/** Returns the new number. It comes from the clock, since the browser's history may remember numbers that the tab's storage has lost. */
export function addSession(): number {
  const number = Math.max(Date.now(), ...sessionNumbers()) + 1;
  storedTurns(number).value = [];
  return number;
}
