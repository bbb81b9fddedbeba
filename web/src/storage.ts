import { notify } from "./status";

let hasWarned = false;

/** A value that outlasts a reload: in all tabs, or in this `tab` alone. */
export class Stored<T> {
  /** Copies of the site on one server each keep their own. */
  private readonly key: string;

  constructor(
    name: string,
    /** What it is if the browser keeps nothing. */
    private latest: T,
    private readonly reach: "browser" | "tab" = "browser",
  ) {
    this.key = `oolam ${new URL(".", document.baseURI).pathname} ${name}`;
  }

  private isKept = true;

  private get storage(): Storage {
    return this.reach === "tab" ? sessionStorage : localStorage;
  }

  get value(): T {
    try {
      const text = this.isKept ? this.storage.getItem(this.key) : null;
      return text === null ? this.latest : (JSON.parse(text) as T);
    } catch {
      return this.latest;
    }
  }

  set value(value: T) {
    this.latest = value;
    try {
      this.storage.setItem(this.key, JSON.stringify(value));
      this.isKept = true;
    } catch {
      this.isKept = false;
      if (!hasWarned) notify("This browser cannot keep your work. Download or share it before you reload.");
      hasWarned = true;
    }
  }
}
