// Underlines parts of a field, each with a message that shows when the pointer rests on it.
import { setDiagnostics } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import type { Range, Work } from "../core/protocol";
import { element, sentence } from "../dom";

export interface Underline {
  place: Range;
  message: string;
  severity: "error" | "info";
}

/** The mistakes of a work whose text begins at `start` in the field. */
export function mistakes({ entries }: Work, start = 0): Underline[] {
  const underlines: Underline[] = [];
  for (const { place, message } of entries) {
    if (!place || !message) continue;
    const [from, to] = place;
    underlines.push({ place: [start + from, start + to], message, severity: "error" });
  }
  return underlines;
}

/** Replaces all the underlines of the field. */
export function underline(view: EditorView, underlines: Underline[]) {
  const within = (offset: number) => Math.min(offset, view.state.doc.length);
  const diagnostics = underlines.map(({ place: [from, to], message, severity }) => {
    const renderMessage = () => element("span", {}, sentence(message));
    return { from: within(from), to: within(to), message, severity, renderMessage };
  });
  view.dispatch(setDiagnostics(view.state, diagnostics));
}
