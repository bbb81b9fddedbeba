// Values that outlast a reload, as JSON on a shelf. Tabs of earlier releases may still read and write them, so the
// name and the shape of a value never change: what is new gets a name of its own.
import { browserShelf, tabShelf } from "./shelf";
import type { Shelf } from "./shelf";

/** Makes what it can of a stored text, which may be damaged. `json` is `undefined` if `raw` is no JSON. */
export type Shape<T> = (json: unknown, raw: string) => T | undefined;

/** A damaged text is shown as it is, since its owner can still make something of it. */
export const asText: Shape<string> = (json, raw) => {
  if (json === null) return undefined;
  return typeof json === "string" ? json : raw;
};

export const asNumber: Shape<number> = (json) => (typeof json === "number" ? json : undefined);
export const asBoolean: Shape<boolean> = (json) => (typeof json === "boolean" ? json : undefined);

export function asListOf<T>(isItem: (item: unknown) => item is T): Shape<T[]> {
  return (json) => (Array.isArray(json) ? json.filter(isItem) : undefined);
}

export function isText(json: unknown): json is string {
  return typeof json === "string";
}

export function isRecord(json: unknown): json is Record<string, unknown> {
  return typeof json === "object" && json !== null && !Array.isArray(json);
}

function parse(raw: string): unknown {
  try {
    return JSON.parse(raw);
  } catch {
    return undefined;
  }
}

export class Stored<T> {
  constructor(
    private readonly name: string,
    private readonly shape: Shape<T>,
    /** The value while nothing is stored. */
    private readonly initial: T,
    private readonly shelf: Shelf = browserShelf,
  ) {}

  get exists(): boolean {
    return this.shelf.read(this.name) !== null;
  }

  get value(): T {
    const raw = this.shelf.read(this.name);
    if (raw === null) return this.initial;
    return this.shape(parse(raw), raw) ?? this.initial;
  }

  set value(value: T) {
    this.setDamageAside();
    this.shelf.write(this.name, JSON.stringify(value));
  }

  remove() {
    if (this.exists) this.shelf.write(this.name, null);
  }

  /** Calls `watcher` when the value may have changed, here or in another tab, until `signal` is aborted. */
  watch(watcher: () => void, signal?: AbortSignal) {
    this.shelf.watch((name) => {
      if (name === this.name) watcher();
    }, signal);
  }

  /** What could not be read whole is not overwritten, since it may still be mended by hand. */
  private setDamageAside() {
    const raw = this.shelf.read(this.name);
    if (raw === null || raw === JSON.stringify(this.value)) return;
    this.shelf.write(`damaged ${this.name}`, raw);
  }
}

/** What is chosen in a menu. Each tab keeps its own choice, and a new tab starts with the latest of all. */
export class StoredChoice {
  private readonly ofBrowser: Stored<string>;
  private readonly ofTab: Stored<string>;

  constructor(name: string, initial: string) {
    this.ofBrowser = new Stored(name, asText, initial);
    this.ofTab = new Stored(name, asText, initial, tabShelf);
  }

  get value(): string {
    return this.ofTab.exists ? this.ofTab.value : this.ofBrowser.value;
  }

  set value(choice: string) {
    this.ofTab.value = choice;
    this.ofBrowser.value = choice;
  }
}
