import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { EditorState } from "@codemirror/state";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { colours } from "./colours";
import { completion } from "./completion";
import type { Completer } from "./completion";
import { thirdLevelTyping } from "./third-level";

export interface Field {
  name: string;
  text: string;
  language: () => string;
  complete: Completer;
  onChange?: (text: string) => void;
  extensions: Extension;
}

/** What the prompt, the editor and the answers of a sheet have in common. */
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

export function replaceText(view: EditorView, insert: string) {
  const changes = view.state.changes({ from: 0, to: view.state.doc.length, insert });
  view.dispatch({ changes, selection: { anchor: changes.newLength } });
}
