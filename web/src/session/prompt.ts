import { insertNewline } from "@codemirror/commands";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { read } from "../core/reader";
import { fieldState, replaceText } from "../editing/field";
import { tabShelf } from "../storage/shelf";
import { Stored, asListOf, asText, isText } from "../storage/stored";
import type { Session } from "./session";

const MOST_ENTRIES = 1000;

/** A walk through the history. */
interface Browsing {
  /** As they were at its start, since other tabs add to them. */
  entries: string[];
  /** How far back it has got. */
  distance: number;
  /** What was in the prompt before. */
  typed: string;
}

/** Enter submits a phrase that is complete, and the arrow keys go through the history. */
export function prompt(parent: HTMLElement, session: Session): EditorView {
  const history = new Stored("history", asListOf(isText), []);
  const draft = new Stored("draft", asText, "", tabShelf);
  let browsing: Browsing | undefined;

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
    const entries = browsing?.entries ?? history.value;
    const typed = browsing?.typed ?? doc.toString();
    const distance = (browsing?.distance ?? 0) + step;
    const isAtEdge = doc.lineAt(selection.main.head).number === (step === 1 ? 1 : doc.lines);
    if (!isAtEdge || distance < 0 || distance > entries.length) return false;
    browsing = distance > 0 ? { entries, distance, typed } : undefined;
    replaceText(view, entries[entries.length - distance] ?? typed);
    // The history has the entry, and only the draft has what was typed.
    if (typed !== "") draft.value = typed;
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
