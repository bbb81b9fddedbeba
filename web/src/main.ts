import "./styles/index.css";
import { byId } from "./dom";
import { openConsole } from "./session/console";
import { openEditor } from "./session/editor";
import { hashOf, linkedText } from "./session/links";
import { openSheets } from "./sheets/sheets";
import { copy } from "./status";
import { followOtherTabs } from "./storage/other-tabs";
import { tabShelf } from "./storage/shelf";
import { Stored, asBoolean, asText } from "./storage/stored";
import { warnOfUnsavedWork } from "./storage/warning";

const VIEWS = ["session", "editor", "sheets"] as const;
type View = (typeof VIEWS)[number];

const BOX = "object val v = 42; method get = v end";
const WELCOME = [`let box = ${BOX}`, `:derive type ${BOX}`, ":trace box#get + 1"];

function asView(json: unknown): View | undefined {
  return VIEWS.find((name) => name === json);
}

warnOfUnsavedWork();
followOtherTabs();
const { session, focus } = openConsole();
const editor = openEditor(session);
const view = new Stored<View>("view", asView, "session", tabShelf);
let hasSheets = false;

function show(chosen: View) {
  view.value = document.body.dataset["view"] = chosen;
  for (const name of VIEWS) byId(`show-${name}`).ariaPressed = String(name === chosen);
  if (chosen === "sheets" && !hasSheets) openSheets();
  hasSheets ||= chosen === "sheets";
}

/** The link that this session began with, or was shared as. A reload goes on from there, and does not start again. */
const link = new Stored("link", asText, "", tabShelf);

function showLink(hash: string) {
  history.replaceState(null, "", location.pathname + location.search + hash);
  link.value = location.hash;
}

function followLink(): boolean {
  const text = linkedText(location.hash);
  if (text === undefined || location.hash === link.value) return false;
  link.value = location.hash;
  show("session");
  session.reset();
  void session.run({ text, isFile: false });
  return true;
}

for (const name of VIEWS) {
  byId(`show-${name}`).onclick = () => {
    show(name);
  };
}
byId("new").onclick = () => {
  showLink("");
  session.reset();
  focus();
};
byId("share").onclick = () => {
  const inputs =
    view.value === "editor" ? [{ text: editor.state.doc.toString(), isFile: true }] : session.inputs;
  showLink(hashOf(inputs));
  return copy(location.href, "The link");
};
addEventListener("hashchange", followLink);

const hasBegun = new Stored("has begun", asBoolean, false, tabShelf);
show(view.value);
if (!followLink()) {
  session.restore();
  for (const text of hasBegun.value ? [] : WELCOME) void session.run({ text, isFile: false });
}
hasBegun.value = true;
if (matchMedia("(pointer: fine)").matches) focus();

// Only a page that is served over HTTPS, or from this machine, can have one.
if ("serviceWorker" in navigator) navigator.serviceWorker.register("offline.js").catch(() => undefined);
