// Puts the marks of written work into the field of an answer: a sign in the margin for each entry, and a line under
// each mistake.
import { RangeSet, StateEffect, StateField } from "@codemirror/state";
import type { Extension, Line, Transaction } from "@codemirror/state";
import { GutterMarker, gutter } from "@codemirror/view";
import type { EditorView } from "@codemirror/view";
import type { Entry, Verdict, Work } from "../core/protocol";
import { mistakes, underline } from "../editing/underlines";
import { sign } from "../figures/work";

class Sign extends GutterMarker {
  constructor(private readonly verdict: Verdict) {
    super();
  }

  override toDOM = () => sign(this.verdict);
}

const setSigns = StateEffect.define<RangeSet<Sign>>();

/** Until the answer is marked again, the old signs move with their lines. */
function signsAfter(old: RangeSet<Sign>, transaction: Transaction): RangeSet<Sign> {
  for (const effect of transaction.effects) {
    if (effect.is(setSigns)) return effect.value;
  }
  return old.map(transaction.changes);
}

const signs = StateField.define({ create: () => RangeSet.empty as RangeSet<Sign>, update: signsAfter });

/** A field needs this to have a margin. */
export function margin(): Extension {
  return [signs, gutter({ class: "signs", markers: (view) => view.state.field(signs) })];
}

/** The line in which an entry starts. */
export function lineOf({ extent: [start] }: Entry, view: EditorView): Line {
  const { doc } = view.state;
  return doc.lineAt(Math.min(start, doc.length));
}

/** `null` takes all marks away. */
export function showMarks(view: EditorView, work: Work | null) {
  const entries = work?.entries ?? [];
  const placed = entries.map((entry) => new Sign(entry.verdict).range(lineOf(entry, view).from));
  view.dispatch({ effects: setSigns.of(RangeSet.of(placed)) });
  underline(view, work ? mistakes(work) : []);
}
