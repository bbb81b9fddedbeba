// The view of sheets: its menu and buttons, and which sheet it shows.
import { Abandoned } from "../core/protocol";
import { button, byId, element } from "../dom";
import { failure } from "../figures/failure";
import { StoredChoice } from "../storage/stored";
import { confirmDeletion, deleteEntry } from "./deleting";
import { Entry, listings } from "./entry";
import type { Listing } from "./entry";
import { sheetFiles } from "./kept";
import type { Notice } from "./notice";
import { openFile } from "./opening";
import { Paper } from "./paper";

const FIRST_SHEET = "evaluation";

const menu = byId("sheet-menu") as HTMLSelectElement;
const chosen = new StoredChoice("sheet", FIRST_SHEET);
let paper: Paper | undefined;
let queue = Promise.resolve();

function showError(error: unknown) {
  const abandoned = error instanceof Abandoned ? error : Abandoned.because("io", String(error));
  byId("sheet-trouble").replaceChildren(failure(abandoned.failure));
  byId("sheet-trouble").scrollIntoView();
}

/** Each action waits for those before it, so that it finds the sheet which they have left. */
function enqueue(action: () => Promise<void>) {
  queue = queue.then(action).catch(showError);
}

async function fillMenu(): Promise<Listing[]> {
  const all = await listings();
  const selected = menu.value;
  menu.replaceChildren(...all.map(({ name, label }) => element("option", { value: name }, label)));
  menu.value = selected;
  return all;
}

function showNotice(notice: Notice | undefined) {
  const place = byId("sheet-notice");
  place.replaceChildren();
  if (!notice) return;
  place.append(element("p", {}, notice.text));
  const { offer } = notice;
  if (!offer) return;
  const accept = async () => {
    await show(offer.sheet, offer.accept());
    // The button that had the focus is gone.
    menu.focus();
  };
  const offered = button(offer.label, () => {
    offered.remove();
    enqueue(accept);
  });
  place.append(offered);
}

/** Shows the first sheet if there is none of that name. */
async function show(name: string, notice?: Notice) {
  const all = await fillMenu();
  const named = (wanted: string) => all.find((listing) => listing.name === wanted);
  const listing = named(name) ?? named(FIRST_SHEET) ?? all[0];
  if (!listing) return;
  const entry = await Entry.load(listing);
  paper?.close();
  paper = new Paper(entry);
  chosen.value = entry.name;
  menu.value = entry.name;
  byId("sheet-trouble").replaceChildren();
  showNotice(notice);
  byId("sheet-scroller").scrollTop = 0;
}

async function open(file: File) {
  const { name, notice } = await openFile(file, paper?.entry.name);
  await show(name, notice);
}

async function deleteShown() {
  const entry = paper?.entry;
  if (!entry) return;
  if (entry.origin?.kind === "built-in" && entry.answered.length === 0) {
    await show(entry.name, { text: "This sheet is built in, and has no answers to delete." });
  } else if (await confirmDeletion(entry)) {
    await show(entry.name, deleteEntry(entry));
  }
}

/** Another tab may have opened a file, or deleted the one that is shown here. */
async function followFiles() {
  await fillMenu();
  if (paper?.entry.origin?.kind !== "file") return;
  const { name, origin } = paper.entry;
  if (sheetFiles.value[name] !== origin.text)
    await show(name, { text: `“${name}” was deleted in another tab.` });
}

export function openSheets() {
  const input = byId("sheet-file") as HTMLInputElement;
  menu.onchange = () => {
    const name = menu.value;
    enqueue(() => show(name));
  };
  byId("open-sheet").onclick = () => {
    input.click();
  };
  input.onchange = () => {
    const file = input.files?.[0];
    if (file) enqueue(() => open(file));
    input.value = "";
  };
  byId("delete-sheet").onclick = () => {
    enqueue(deleteShown);
  };
  byId("download").onclick = () => {
    enqueue(async () => paper?.download());
  };
  sheetFiles.watch(() => {
    enqueue(followFiles);
  });
  enqueue(() => show(chosen.value));
}
