// What the prompt, the editor and the answers of a sheet have in common: a CodeMirror field with colours,
// completion and undo.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { EditorState } from "@codemirror/state";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { colours } from "./colours";
import { completion } from "./completion";
import type { Completer } from "./completion";
import { thirdLevelTyping } from "./third-level";

export interface Field {
  /** What a screen reader calls the field. */
  name: string;
  text: string;
  language: () => string;
  complete: Completer;
  onChange?: (text: string) => void;
  extensions: Extension;
}

export function fieldState({ name, text, language, complete, onChange, extensions }: Field): EditorState {
  return EditorState.create({
    doc: text,
    selection: { anchor: 0 },
    extensions: [
      thirdLevelTyping,
      completion(complete),
      extensions,
      colours(language),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": name }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) onChange?.(state.doc.toString());
      }),
    ],
  });
}

/** Leaves the cursor at the end. */
export function replaceText(view: EditorView, insert: string) {
  const changes = view.state.changes({ from: 0, to: view.state.doc.length, insert });
  view.dispatch({ changes, selection: { anchor: changes.newLength } });
}
