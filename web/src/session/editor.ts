// The editor: a file that Run runs in the session. Its errors and the mistakes in its written work are underlined.
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Answer, Failure } from "../core/protocol";
import { byId } from "../dom";
import { fieldState } from "../editing/field";
import { inStepWith } from "../editing/in-step";
import { mistakes, underline } from "../editing/underlines";
import type { Underline } from "../editing/underlines";
import { StoredChoice } from "../storage/stored";
import { OWN_FILE, fillMenu, storedFile } from "./examples";
import type { Session } from "./session";

/** The first label is the place of the error itself, and the others explain it. */
function underlinesOfError(error: Failure): Underline[] {
  const underlines: Underline[] = [];
  for (const [index, { place, message }] of error.labels.entries()) {
    if (!place) continue;
    if (index === 0) underlines.push({ place, message: error.message, severity: "error" });
    else underlines.push({ place, message, severity: "info" });
  }
  return underlines;
}

function underlinesOf({ content, error }: Answer, file: string): Underline[] {
  if (content?.kind === "marking") {
    const startOfWork = Math.max(0, file.indexOf(content.work.text));
    return mistakes(content.work, startOfWork);
  }
  return error ? underlinesOfError(error) : [];
}

async function runFile(view: EditorView, session: Session) {
  const { doc } = view.state;
  const text = doc.toString();
  const answers = await session.run({ text, isFile: true });
  // If the user has typed since, the places no longer fit.
  if (!view.state.doc.eq(doc)) return;
  const underlines = answers.flatMap((answer) => underlinesOf(answer, text));
  underline(view, underlines);
}

function showFile(path: string, view: EditorView, session: Session) {
  const run = () => {
    void runFile(view, session);
    return true;
  };
  const stored = storedFile(path);
  const state = fieldState({
    name: "Editor",
    text: stored.value,
    language: () => session.language,
    complete: (before) => session.complete(before),
    extensions: [keymap.of([{ key: "Mod-Enter", run }]), lineNumbers(), inStepWith(stored)],
  });
  view.setState(state);
}

export function openEditor(session: Session): EditorView {
  const view = new EditorView({ parent: byId("file") });
  const menu = byId("examples") as HTMLSelectElement;
  const chosen = new StoredChoice("example", OWN_FILE);
  const showChosenFile = () => {
    chosen.value = menu.value;
    showFile(menu.value, view, session);
  };
  fillMenu(menu);
  menu.value = chosen.value;
  if (menu.selectedIndex < 0) menu.value = OWN_FILE;
  menu.onchange = showChosenFile;
  byId("run").onclick = () => runFile(view, session);
  showChosenFile();
  return view;
}
