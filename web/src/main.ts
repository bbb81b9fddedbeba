import "./styles/index.css";
import { byId } from "./dom";
import { openConsole } from "./session/console";
import { openEditor } from "./session/editor";
import { linkTo, linkedText } from "./session/links";
import { openSheets } from "./sheets/sheets";
import { copy } from "./status";
import { Stored } from "./storage";

const VIEWS = ["session", "editor", "sheets"] as const;
type View = (typeof VIEWS)[number];

const BOX = "object val v = 42; method get = v end";
const WELCOME = [`let box = ${BOX}`, `:derive type ${BOX}`, ":trace box#get + 1"];

const { session, focus } = openConsole();
const editor = openEditor(session);
const view = new Stored<View>("view", "session", "tab");
let hasSheets = false;

function show(chosen: View) {
  view.value = document.body.dataset["view"] = chosen;
  for (const name of VIEWS) byId(`show-${name}`).ariaPressed = String(name === chosen);
  if (chosen === "sheets" && !hasSheets) openSheets();
  hasSheets ||= chosen === "sheets";
}

/** A link gets a session of its own, and is then taken out of the address, so that a reload keeps what follows. */
function followLink(): boolean {
  const text = linkedText(location.hash);
  if (text === undefined) return false;
  history.replaceState(null, "", location.pathname + location.search);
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
  session.reset();
  focus();
};
byId("share").onclick = () => {
  const inputs =
    view.value === "editor" ? [{ text: editor.state.doc.toString(), isFile: true }] : session.inputs;
  return copy(linkTo(inputs), "The link");
};
addEventListener("hashchange", followLink);

const hasBegun = new Stored("has begun", false, "tab");
show(view.value);
if (!followLink()) {
  session.restore();
  for (const text of hasBegun.value ? [] : WELCOME) void session.run({ text, isFile: false });
}
hasBegun.value = true;
if (matchMedia("(pointer: fine)").matches) focus();

// Only a page that is served over HTTPS, or from this machine, can have one.
if ("serviceWorker" in navigator) navigator.serviceWorker.register("offline.js").catch(() => undefined);
