// A shelf holds texts by name, in the browser's `localStorage` or `sessionStorage`.
//
// The browser may refuse a text, because its storage is full or blocked. That text stays in memory, and is offered
// again after each later write that succeeds. So whoever reads always gets the last text that was written.

/** Copies of the site on one server each keep their own. */
export const KEY_PREFIX = `oolam ${new URL(".", document.baseURI).pathname} `;

export interface Change {
  name: string;
  /** `null` if it was removed. */
  text: string | null;
  isSaved: boolean;
}

export class Shelf {
  /** What the browser has refused, by name. */
  readonly unsaved = new Map<string, string | null>();
  /** Is told of each write that is made in this tab. */
  onWrite: (change: Change) => void = () => undefined;
  private readonly watchers = new Set<(name: string) => void>();

  /** Where storage is blocked, even to name it throws, so it is fetched at each use. */
  constructor(private readonly storage: () => Storage) {}

  read(name: string): string | null {
    const unsaved = this.unsaved.get(name);
    if (unsaved !== undefined) return unsaved;
    try {
      return this.storage().getItem(KEY_PREFIX + name);
    } catch {
      return null;
    }
  }

  /** `null` removes the text. */
  write(name: string, text: string | null) {
    const isSaved = this.save(name, text);
    this.onWrite({ name, text, isSaved });
    this.note({ name, text, isSaved });
    if (isSaved) this.retryUnsaved();
  }

  /** Takes note of a write, which may have been made in another tab. */
  note({ name, text, isSaved }: Change) {
    if (isSaved) this.unsaved.delete(name);
    else this.unsaved.set(name, text);
    this.tellWatchers(name);
  }

  /** The names that start with `prefix`, without it. */
  namesAfter(prefix: string): string[] {
    const names = new Set([...this.savedNames(), ...this.unsaved.keys()]);
    const found = [...names].filter((name) => name.startsWith(prefix) && this.read(name) !== null);
    return found.map((name) => name.slice(prefix.length)).sort();
  }

  /** `watcher` gets the name of each text that may have changed, until `signal` is aborted. */
  watch(watcher: (name: string) => void, signal?: AbortSignal) {
    this.watchers.add(watcher);
    signal?.addEventListener("abort", () => this.watchers.delete(watcher));
  }

  tellWatchers(name: string) {
    for (const watcher of this.watchers) watcher(name);
  }

  private save(name: string, text: string | null): boolean {
    try {
      if (text === null) this.storage().removeItem(KEY_PREFIX + name);
      else this.storage().setItem(KEY_PREFIX + name, text);
      return true;
    } catch {
      return false;
    }
  }

  private retryUnsaved() {
    for (const [name, text] of this.unsaved) {
      if (!this.save(name, text)) continue;
      this.onWrite({ name, text, isSaved: true });
      this.note({ name, text, isSaved: true });
    }
  }

  private savedNames(): string[] {
    try {
      const keys = Object.keys(this.storage()).filter((key) => key.startsWith(KEY_PREFIX));
      return keys.map((key) => key.slice(KEY_PREFIX.length));
    } catch {
      return [];
    }
  }
}

/** Shared by all tabs, and kept for good. */
export const browserShelf = new Shelf(() => localStorage);
/** Lasts as long as this tab. */
export const tabShelf = new Shelf(() => sessionStorage);
