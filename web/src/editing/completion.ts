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

/** Tab completes the word at the cursor. Where there is none, it leaves the editor, as on any page. */
export function completion(complete: Completer): Extension {
  const lookUp = async (state: EditorState) => {
    const before = beforeCursor(state);
    const { start = 0, candidates = [] } = (await complete(before)) ?? {};
    return { from: state.selection.main.head - before.length + start, candidates };
  };
  const list = async ({ state }: CompletionContext) => {
    const { from, candidates } = await lookUp(state);
    return { from, options: candidates.map((label) => ({ label })), filter: false };
  };
  const insertOrList = async (view: EditorView) => {
    const { doc, selection } = view.state;
    const { from, candidates } = await lookUp(view.state);
    const [insert, other] = candidates;
    if (insert === undefined || !view.state.doc.eq(doc)) return;
    if (other !== undefined) startCompletion(view);
    else
      view.dispatch({
        changes: { from, to: selection.main.head, insert },
        selection: { anchor: from + insert.length },
      });
  };
  const run = (view: EditorView) => {
    if (acceptCompletion(view)) return true;
    if (!/\S$|^:.* $/.test(beforeCursor(view.state))) return false;
    void insertOrList(view);
    return true;
  };
  return [
    autocompletion({ override: [list], activateOnTyping: false, icons: false, interactionDelay: 0 }),
    keymap.of([{ key: "Tab", run }]),
  ];
}
