import { setDiagnostics } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import type { Range, Work } from "../core/protocol";
import { element, sentence } from "../dom";

export interface Underline {
  place: Range;
  message: string;
  severity: "error" | "info";
}

/** The mistakes of a work whose text begins at `start`. */
export function slips({ entries }: Work, start = 0): Underline[] {
  return entries.flatMap(({ place, message }) =>
    place && message ? [{ place: [start + place[0], start + place[1]], message, severity: "error" }] : [],
  );
}

export function underline(view: EditorView, underlines: Underline[]) {
  const within = (offset: number) => Math.min(offset, view.state.doc.length);
  const diagnostics = underlines.map(({ place: [from, to], message, severity }) => {
    const renderMessage = () => element("span", {}, sentence(message));
    return { from: within(from), to: within(to), message, severity, renderMessage };
  });
  view.dispatch(setDiagnostics(view.state, diagnostics));
}
