// A file to run, and the menu of examples.
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Answer } from "../core/protocol";
import { byId, element } from "../dom";
import { fieldState } from "../editing/field";
import { inStepWith } from "../editing/in-step";
import { slips, underline } from "../editing/underlines";
import type { Underline } from "../editing/underlines";
import { browserShelf } from "../storage/shelf";
import { Stored, StoredChoice, asText } from "../storage/stored";
import type { Session } from "./session";

const OWN = "My file";
const files = import.meta.glob<string>("../../examples/*/*.ool", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** `examples/2-objects/1-a-point.ool` is "A point" in the chapter "Objects". */
function title(name = ""): string {
  const words = name.replace(/^\d+-|\.ool$/g, "").replaceAll("-", " ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function fillMenu(menu: HTMLElement) {
  menu.append(element("option", { value: OWN }, OWN));
  for (const path of Object.keys(files).sort()) {
    const [label, name] = path.split("/").slice(-2).map(title) as [string, string];
    if (menu.lastElementChild?.getAttribute("label") !== label) menu.append(element("optgroup", { label }));
    menu.lastElementChild?.append(element("option", { value: path }, name));
  }
  // An update may take away an example that somebody has changed.
  const former = browserShelf.namesAfter("file ").filter((path) => path !== OWN && !(path in files));
  const options = former.map((path) => element("option", { value: path }, title(path.split("/").at(-1))));
  if (options.length > 0) menu.append(element("optgroup", { label: "Former examples" }, options));
}

function underlines({ content, error }: Answer, file: string): Underline[] {
  if (content?.kind === "marking") return slips(content.work, Math.max(0, file.indexOf(content.work.text)));
  return (error?.labels ?? []).flatMap(({ place, message }, index): Underline[] => {
    if (!place || !error) return [];
    return [
      index === 0
        ? { place, message: error.message, severity: "error" }
        : { place, message, severity: "info" },
    ];
  });
}

export function openEditor(session: Session): EditorView {
  const [view, menu] = [new EditorView({ parent: byId("file") }), byId("examples") as HTMLSelectElement];
  const chosen = new StoredChoice("example", OWN);
  const run = async () => {
    const { doc } = view.state;
    const answers = await session.run({ text: doc.toString(), isFile: true });
    if (view.state.doc.eq(doc))
      underline(
        view,
        answers.flatMap((answer) => underlines(answer, doc.toString())),
      );
  };
  const keys = keymap.of([{ key: "Mod-Enter", run: () => Boolean(run()) }]);
  // Each example keeps its own changes, so choosing another loses nothing.
  const open = () => {
    const stored = new Stored(`file ${menu.value}`, asText, files[menu.value] ?? "");
    chosen.value = menu.value;
    view.setState(
      fieldState({
        name: "Editor",
        text: stored.value,
        language: () => session.language,
        complete: (before) => session.complete(before),
        extensions: [keys, lineNumbers(), inStepWith(stored)],
      }),
    );
  };
  fillMenu(menu);
  menu.value = chosen.value;
  if (menu.selectedIndex < 0) menu.value = OWN;
  menu.onchange = open;
  byId("run").onclick = run;
  open();
  return view;
}
