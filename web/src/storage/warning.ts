// The warning that stands at the top of the page for as long as something is in memory only.
import { byId } from "../dom";
import { browserShelf, tabShelf } from "./shelf";

const WARNING =
  "This browser cannot keep your work: its storage is full or blocked. " +
  "Download or share your work before you reload or close this tab.";

/** The names of what was typed. To lose the choice in a menu is not worth a question. */
const TYPED = /^(answer |versions |file |history$)/;

function showWarning() {
  const hasUnsaved = browserShelf.unsaved.size > 0 || tabShelf.unsaved.size > 0;
  const text = hasUnsaved ? WARNING : "";
  const warning = byId("unsaved");
  warning.hidden = !hasUnsaved;
  // A screen reader would read it again at each key.
  if (warning.textContent !== text) warning.textContent = text;
}

function askBeforeLeaving(event: BeforeUnloadEvent) {
  const names = [...browserShelf.unsaved.keys()];
  if (names.some((name) => TYPED.test(name))) event.preventDefault();
}

export function warnOfUnsavedWork() {
  browserShelf.watch(showWarning);
  tabShelf.watch(showWarning);
  addEventListener("beforeunload", askBeforeLeaving);
}
