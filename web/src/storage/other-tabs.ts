// Keeps the browser's shelf the same in all tabs. The browser itself tells of what another tab has saved. What it has
// refused to save, the tabs tell each other.
import { KEY_PREFIX, browserShelf } from "./shelf";
import type { Change } from "./shelf";

type Message = { kind: "new-tab" } | { kind: "change"; change: Change };

function followSavedTexts() {
  addEventListener("storage", ({ key }) => {
    if (key?.startsWith(KEY_PREFIX)) browserShelf.tellWatchers(key.slice(KEY_PREFIX.length));
  });
  // A page that Back brings out of the browser's cache has heard nothing while it was away.
  addEventListener("pageshow", ({ persisted }) => {
    if (!persisted) return;
    for (const name of browserShelf.namesAfter("")) browserShelf.tellWatchers(name);
  });
}

function shareUnsavedTexts(channel: BroadcastChannel) {
  const send = (message: Message) => {
    channel.postMessage(message);
  };
  browserShelf.onWrite = (change) => {
    const wasUnsaved = browserShelf.unsaved.has(change.name);
    if (wasUnsaved || !change.isSaved) send({ kind: "change", change });
  };
  channel.onmessage = ({ data }: MessageEvent<Message>) => {
    if (data.kind === "change") {
      browserShelf.note(data.change);
      return;
    }
    for (const [name, text] of browserShelf.unsaved) {
      send({ kind: "change", change: { name, text, isSaved: false } });
    }
  };
  send({ kind: "new-tab" });
}

export function followOtherTabs() {
  followSavedTexts();
  try {
    shareUnsavedTexts(new BroadcastChannel(KEY_PREFIX));
  } catch {
    // A browser that blocks storage may block channels too. Then each tab has its own work, and its own warning.
  }
}
