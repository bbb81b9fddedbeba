// The field in which phrases are typed. Enter submits a phrase that is complete, and the arrow keys go through the
// history, which all tabs share. What is typed is also stored as a draft, so that a reload does not lose it.
import { insertNewline } from "@codemirror/commands";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { read } from "../core/reader";
import { fieldState, replaceText } from "../editing/field";
import { tabShelf } from "../storage/shelf";
import { Stored, asListOf, asText, isText } from "../storage/stored";
import type { Session } from "./session";

const MOST_ENTRIES = 1000;

/** A walk through the history. */
interface Walk {
  /** The history as it was at the start of the walk, since other tabs add to it. */
  entries: string[];
  /** How many entries back the walk has got. */
  distance: number;
  /** What was in the prompt before. */
  typed: string;
}

export class Prompt {
  private readonly history = new Stored("history", asListOf(isText), []);
  private readonly draft = new Stored("draft", asText, "", tabShelf);
  private readonly view: EditorView;
  private walk: Walk | undefined;

  constructor(
    parent: HTMLElement,
    private readonly session: Session,
  ) {
    // Each of these returns whether it has dealt with the key.
    const keys = keymap.of([
      { key: "Enter", run: () => this.submit(), shift: insertNewline },
      { key: "ArrowUp", run: () => this.walkHistory("older") },
      { key: "ArrowDown", run: () => this.walkHistory("newer") },
      { key: "Ctrl-c", run: () => this.interrupt() },
    ]);
    const state = fieldState({
      name: "Prompt",
      text: "",
      language: () => session.language,
      complete: (before) => session.complete(before),
      onChange: (text) => {
        this.draft.value = text;
      },
      extensions: [
        keys,
        placeholder("a term, or :help"),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ enterkeyhint: "send" }),
      ],
    });
    this.view = new EditorView({ parent, state });
    replaceText(this.view, this.draft.value);
  }

  get isEmptyAndFocused(): boolean {
    return this.view.hasFocus && this.view.state.doc.length === 0;
  }

  focus() {
    this.view.focus();
  }

  private submit(): boolean {
    const text = this.view.state.doc.toString();
    if (this.needsMoreLines(text)) return insertNewline(this.view);
    const entry = text.trimEnd();
    this.walk = undefined;
    replaceText(this.view, "");
    if (entry === "") return true;
    if (this.history.value.at(-1) !== entry) {
      this.history.value = [...this.history.value, entry].slice(-MOST_ENTRIES);
    }
    void this.session.run({ text: entry, isFile: false });
    return true;
  }

  /** The reply to a quiz has one line, and an empty line submits a phrase as it is. */
  private needsMoreLines(text: string): boolean {
    const endsInEmptyLine = /\n\s*$/.test(text);
    if (this.session.awaiting !== "phrase" || endsInEmptyLine) return false;
    return read({ kind: "is-incomplete", language: this.session.language, text: `${text}\n` }) ?? false;
  }

  private walkHistory(direction: "older" | "newer"): boolean {
    const { doc, selection } = this.view.state;
    // Inside a text of several lines, the key only moves the cursor.
    const outermostLine = direction === "older" ? 1 : doc.lines;
    if (doc.lineAt(selection.main.head).number !== outermostLine) return false;

    const walk = this.walk ?? { entries: this.history.value, distance: 0, typed: doc.toString() };
    const distance = walk.distance + (direction === "older" ? 1 : -1);
    if (distance < 0 || distance > walk.entries.length) return false;
    this.walk = distance > 0 ? { ...walk, distance } : undefined;
    replaceText(this.view, walk.entries[walk.entries.length - distance] ?? walk.typed);
    // That change has overwritten the draft, which is the only stored copy of what was typed.
    if (walk.typed !== "") this.draft.value = walk.typed;
    return true;
  }

  private interrupt(): boolean {
    // With a selection, Ctrl-C copies it.
    if (!this.view.state.selection.main.empty) return false;
    if (this.session.isBusy) this.session.stop();
    else void this.session.leaveDialogue();
    return true;
  }
}
