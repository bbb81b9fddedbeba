// The three views of the page, and the buttons that choose among them.
import { byId } from "./dom";
import { openSheets } from "./sheets/sheets";
import { tabShelf } from "./storage/shelf";
import { Stored } from "./storage/stored";

const VIEWS = ["session", "editor", "sheets"] as const;
export type View = (typeof VIEWS)[number];

export function asView(json: unknown): View | undefined {
  return VIEWS.find((name) => name === json);
}

export class Views {
  /** Is called when one of the buttons has changed the view. */
  onChoice: () => void = () => undefined;
  private readonly stored = new Stored<View>("view", asView, "session", tabShelf);
  private hasSheets = false;

  constructor() {
    for (const view of VIEWS) {
      byId(`show-${view}`).onclick = () => {
        this.show(view);
        this.onChoice();
      };
    }
    this.show(this.shown);
  }

  get shown(): View {
    return this.stored.value;
  }

  show(chosen: View) {
    this.stored.value = chosen;
    document.body.dataset["view"] = chosen;
    for (const view of VIEWS) byId(`show-${view}`).ariaPressed = String(view === chosen);
    if (chosen === "sheets" && !this.hasSheets) {
      this.hasSheets = true;
      openSheets();
    }
  }
}
