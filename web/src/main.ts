// Starts the page: puts its parts together, and runs the text of a link, the stored session, or a welcome.
import "./styles/index.css";
import { byId } from "./dom";
import { SessionConsole } from "./session/console";
import { openEditor } from "./session/editor";
import { hashOf, linkedText } from "./session/links";
import { Navigation } from "./session/navigation";
import { copy } from "./status";
import { followOtherTabs } from "./storage/other-tabs";
import { tabShelf } from "./storage/shelf";
import { Stored, asBoolean } from "./storage/stored";
import { warnOfUnsavedWork } from "./storage/warning";
import { Views } from "./views";

const BOX = "object val v = 42; method get = v end";
/** What a new tab runs, to show what the page can do. */
const WELCOME = [`let box = ${BOX}`, `:derive type ${BOX}`, ":trace box#get + 1"];

warnOfUnsavedWork();
followOtherTabs();
const sessionConsole = new SessionConsole();
const { session } = sessionConsole;
const editor = openEditor(session);
const views = new Views();
const navigation = new Navigation(session, views);

byId("new").onclick = () => {
  navigation.startAfresh();
  sessionConsole.focus();
};
byId("share").onclick = () => {
  const inputs =
    views.shown === "editor" ? [{ text: editor.state.doc.toString(), isFile: true }] : session.inputs;
  navigation.showLink(hashOf(inputs));
  return copy(location.href, "The link");
};

const hasBegun = new Stored("has begun", asBoolean, false, tabShelf);
navigation.arrive();
if (!hasBegun.value && linkedText(location.hash) === undefined) {
  for (const text of WELCOME) void session.run({ text, isFile: false });
}
hasBegun.value = true;
// On a touch screen, the focus would bring up a keyboard that hides the welcome.
if (matchMedia("(pointer: fine)").matches) sessionConsole.focus();

// Only a page that is served over HTTPS, or from localhost, can have a service worker.
if ("serviceWorker" in navigator) navigator.serviceWorker.register("offline.js").catch(() => undefined);
