// Keeps a field and a stored text the same, whichever of them changes.
import { isolateHistory } from "@codemirror/commands";
import { Annotation } from "@codemirror/state";
import type { ChangeSpec, Extension } from "@codemirror/state";
import { EditorView, ViewPlugin } from "@codemirror/view";
import type { ViewUpdate } from "@codemirror/view";
import type { Stored } from "../storage/stored";

/** Marks a change that came from the stored text. To write it back could undo a later key in another tab. */
const fromStorage = Annotation.define<true>();

/** Leaves the common start and end alone, so that the cursor stays where it is. */
function difference(before: string, after: string): ChangeSpec {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let end = 0;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}

/** The change can be undone like any other, in case a tab that was out of step has made it. */
function follow(view: EditorView, text: string) {
  const before = view.state.doc.toString();
  const after = view.state.toText(text).toString();
  if (before === after) return;
  view.dispatch({
    changes: difference(before, after),
    annotations: [fromStorage.of(true), isolateHistory.of("full")],
  });
}

function isTyped({ transactions }: ViewUpdate): boolean {
  return transactions.some((transaction) => transaction.docChanged && !transaction.annotation(fromStorage));
}

export function inStepWith(stored: Stored<string>, onTyped?: () => void): Extension {
  const reader = ViewPlugin.define((view) => {
    const closed = new AbortController();
    stored.watch(() => {
      follow(view, stored.value);
    }, closed.signal);
    return {
      destroy() {
        closed.abort();
      },
    };
  });
  const writer = EditorView.updateListener.of((update) => {
    if (!isTyped(update)) return;
    stored.value = update.state.doc.toString();
    onTyped?.();
  });
  return [reader, writer];
}
