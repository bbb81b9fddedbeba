// The files that the editor offers: the user's own, and the examples in `web/examples`, which are part of the build.
import { element } from "../dom";
import { browserShelf } from "../storage/shelf";
import { Stored, asText } from "../storage/stored";

export const OWN_FILE = "My file";

/** The text of each example, by its path. The browser's storage goes by these paths too, so they must not change. */
const examples = import.meta.glob<string>("../../examples/*/*.ool", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** Each file keeps its own changes, so choosing another loses nothing. */
export function storedFile(path: string): Stored<string> {
  return new Stored(`file ${path}`, asText, examples[path] ?? "");
}

/** `examples/2-objects/1-a-point.ool` is "A point" in the chapter "Objects". */
function titleOf(fileOrFolder = ""): string {
  const words = fileOrFolder.replace(/^\d+-|\.ool$/g, "").replaceAll("-", " ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function option(path: string): HTMLElement {
  return element("option", { value: path }, titleOf(path.split("/").at(-1)));
}

export function fillMenu(menu: HTMLElement) {
  menu.append(element("option", { value: OWN_FILE }, OWN_FILE));
  let chapter: HTMLElement | undefined;
  for (const path of Object.keys(examples).sort()) {
    const label = titleOf(path.split("/").at(-2));
    if (chapter?.getAttribute("label") !== label) {
      chapter = element("optgroup", { label });
      menu.append(chapter);
    }
    chapter.append(option(path));
  }
  // An update may take away an example that the user has changed.
  const former = browserShelf.namesAfter("file ").filter((path) => path !== OWN_FILE && !(path in examples));
  if (former.length > 0) menu.append(element("optgroup", { label: "Former examples" }, former.map(option)));
}
