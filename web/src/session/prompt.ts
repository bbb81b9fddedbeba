import { insertNewline } from "@codemirror/commands";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { read } from "../core/reader";
import { fieldState, replaceText } from "../editing/field";
import { tabShelf } from "../storage/shelf";
import { Stored, asListOf, asText, isText } from "../storage/stored";
import type { Session } from "./session";

const MOST_ENTRIES = 1000;

/** Enter submits a phrase that is complete, and the arrow keys go through the history. */
export function prompt(parent: HTMLElement, session: Session): EditorView {
  const history = new Stored("history", asListOf(isText), []);
  const draft = new Stored("draft", asText, "", tabShelf);
  /** While the history is being browsed: how far back, and what was typed before. */
  let browsing: { distance: number; typed: string } | undefined;

  const submit = (view: EditorView) => {
    const text = view.state.doc.toString();
    const isIncomplete =
      session.awaiting === "phrase" &&
      // An empty line submits the phrase as it is.
      !/\n\s*$/.test(text) &&
      read({ kind: "is-incomplete", language: session.language, text: `${text}\n` });
    if (isIncomplete) return insertNewline(view);
    const entry = text.trimEnd();
    browsing = undefined;
    replaceText(view, "");
    if (entry === "") return true;
    if (history.value.at(-1) !== entry) history.value = [...history.value, entry].slice(-MOST_ENTRIES);
    void session.run({ text: entry, isFile: false });
    return true;
  };

  const browse = (step: 1 | -1) => (view: EditorView) => {
    const { doc, selection } = view.state;
    const { distance: before, typed } = browsing ?? { distance: 0, typed: doc.toString() };
    const [entries, distance] = [history.value, before + step];
    const isAtEdge = doc.lineAt(selection.main.head).number === (step === 1 ? 1 : doc.lines);
    if (!isAtEdge || distance < 0 || distance > entries.length) return false;
    browsing = distance > 0 ? { distance, typed } : undefined;
    replaceText(view, entries[entries.length - distance] ?? typed);
    return true;
  };

  const interrupt = (view: EditorView) => {
    if (!view.state.selection.main.empty) return false;
    if (session.isBusy) session.stop();
    else void session.leaveDialogue();
    return true;
  };

  const keys = keymap.of([
    { key: "Enter", run: submit, shift: insertNewline },
    { key: "ArrowUp", run: browse(1) },
    { key: "ArrowDown", run: browse(-1) },
    { key: "Ctrl-c", run: interrupt },
  ]);
  const state = fieldState({
    name: "Prompt",
    text: "",
    language: () => session.language,
    complete: (before) => session.complete(before),
    onChange: (text) => (draft.value = text),
    extensions: [
      keys,
      placeholder("a term, or :help"),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ enterkeyhint: "send" }),
    ],
  });
  const view = new EditorView({ parent, state });
  replaceText(view, draft.value);
  return view;
}
