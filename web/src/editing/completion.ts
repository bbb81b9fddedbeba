// Tab completes the word at the cursor. Where there is no word, Tab leaves the field, as on any page.
import { acceptCompletion, autocompletion, startCompletion } from "@codemirror/autocomplete";
import type { CompletionContext } from "@codemirror/autocomplete";
import type { EditorState, Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import type { EditorView } from "@codemirror/view";
import type { Completion } from "../core/protocol";

export type Completer = (before: string) => Completion | undefined | Promise<Completion | undefined>;

function beforeCursor({ doc, selection }: EditorState): string {
  return doc.sliceString(doc.lineAt(selection.main.head).from, selection.main.head);
}

/** Whether the cursor follows a word, or a blank in a command such as `:load `. */
function canComplete(state: EditorState): boolean {
  return /\S$|^:.* $/.test(beforeCursor(state));
}

/** The candidates, and the place in the whole field from which they replace the text. */
async function lookUp(state: EditorState, complete: Completer) {
  const before = beforeCursor(state);
  const lineStart = state.selection.main.head - before.length;
  const { start, candidates } = (await complete(before)) ?? { start: 0, candidates: [] };
  return { from: lineStart + start, candidates };
}

/** A single candidate is inserted at once, and several are offered as a list. */
async function insertOrList(view: EditorView, complete: Completer) {
  const { doc, selection } = view.state;
  const { from, candidates } = await lookUp(view.state, complete);
  const [first] = candidates;
  const hasTypedSince = !view.state.doc.eq(doc);
  if (first === undefined || hasTypedSince) return;
  if (candidates.length > 1) {
    startCompletion(view);
    return;
  }
  view.dispatch({
    changes: { from, to: selection.main.head, insert: first },
    selection: { anchor: from + first.length },
  });
}

export function completion(complete: Completer): Extension {
  const list = async ({ state }: CompletionContext) => {
    const { from, candidates } = await lookUp(state, complete);
    return { from, options: candidates.map((label) => ({ label })), filter: false };
  };
  const onTab = (view: EditorView) => {
    if (acceptCompletion(view)) return true;
    if (!canComplete(view.state)) return false;
    void insertOrList(view, complete);
    return true;
  };
  return [
    autocompletion({ override: [list], activateOnTyping: false, icons: false, interactionDelay: 0 }),
    keymap.of([{ key: "Tab", run: onTab }]),
  ];
}
