// Puts grades into words.
import type { Grade } from "../core/protocol";
import { element, sentence } from "../dom";
import type { Child } from "../dom";

export type Outcome = Pick<Grade, "standing" | "score">;

const UNDECIDED = "oolam cannot tell whether this is right, so its points are not final.";

export function points(score: number, max: number): string {
  // A score below the maximum must not be rounded up to it.
  const rounded = Math.round(score * 100) / 100;
  const shown = score < max - 1e-9 && rounded >= max ? Math.floor(score * 100) / 100 : rounded;
  return `${String(shown)} of ${String(Math.round(max * 100) / 100)}`;
}

/** What stands below the marks of an answer. */
export function remarks({ standing, hidden, flag }: Grade): Child[] {
  return [
    hidden && element("p.remark", {}, `The hidden assertions give ${points(hidden.score, hidden.max)}.`),
    standing === "undecided" && element("p.remark", {}, UNDECIDED),
    flag !== null &&
      element("p.flag", {}, "If grading finds the same, it asks your teacher to look: ", sentence(flag)),
  ];
}

export function total(outcomes: Outcome[], max: number): string {
  const score = outcomes.reduce((sum, outcome) => sum + outcome.score, 0);
  const undecided = outcomes.filter((outcome) => outcome.standing === "undecided").length;
  const reached = `${points(score, max)} points`;
  return undecided === 0 ? reached : `${reached}, ${String(undecided)} undecided`;
}
