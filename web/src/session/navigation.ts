// Which session and which view a tab shows. A link and New each start a session beside the earlier ones, in an entry
// of the browser's history of its own, so Back and Forward go between them. So does a menu, for those that have
// dropped out of that history.
import { byId, element } from "../dom";
import { tabShelf } from "../storage/shelf";
import { Stored, asNumber, asText, isRecord } from "../storage/stored";
import { asView } from "../views";
import type { View, Views } from "../views";
import { linkedText } from "./links";
import type { Session } from "./session";
import { FIRST_SESSION, addSession, sessionNumbers, storedTurns } from "./turns";

/** What an entry of the browser's history stands for. */
interface Place {
  session: number;
  view: View;
}

const LABEL_CHARACTERS = 60;

/** `undefined` in an entry that is new, or whose session the tab has lost. */
function rememberedPlace(): Place | undefined {
  const state: unknown = history.state;
  if (!isRecord(state)) return undefined;
  const session = sessionNumbers().find((number) => number === state["session"]);
  const view = asView(state["view"]);
  if (session === undefined || view === undefined) return undefined;
  // A link that was shared is then all that is left of it.
  if (!storedTurns(session).exists && linkedText(location.hash) !== undefined) return undefined;
  return { session, view };
}

function addressWith(hash: string): string {
  return location.pathname + location.search + hash;
}

/** A session is known by its last input. */
function describe(session: number): string {
  const last = storedTurns(session).value.at(-1)?.text ?? "";
  const line = last.replace(/\s+/g, " ").trim();
  return line.length > LABEL_CHARACTERS ? `${line.slice(0, LABEL_CHARACTERS)}…` : line;
}

export class Navigation {
  private readonly current = new Stored("current session", asNumber, FIRST_SESSION, tabShelf);
  /** The link that the current session began with, or was shared as. To follow it again goes on from there. */
  private readonly link = new Stored("link", asText, "", tabShelf);
  private readonly menu = byId("session-menu") as HTMLSelectElement;

  constructor(
    private readonly session: Session,
    private readonly views: Views,
  ) {
    views.onChoice = () => {
      this.rememberPlace();
    };
    this.menu.onchange = () => {
      this.goTo(Number(this.menu.value));
    };
    // This also tells of a link that is followed without leaving the page.
    addEventListener("popstate", () => {
      this.arrive();
    });
    addEventListener("pageshow", ({ persisted }) => {
      if (persisted) this.arrive();
    });
  }

  /** Shows what the current entry of the browser's history stands for. */
  arrive() {
    const place = rememberedPlace();
    const text = linkedText(location.hash);
    if (place) {
      this.views.show(place.view);
      this.enter(place.session);
    } else if (text !== undefined && location.hash !== this.link.value) {
      this.views.show("session");
      this.enter(addSession());
      void this.session.run({ text, isFile: false });
    } else {
      this.enter(this.current.value);
    }
  }

  startAfresh() {
    this.goTo(addSession());
  }

  /** Puts a link to the current session into the address bar. */
  showLink(hash: string) {
    history.replaceState(history.state, "", addressWith(hash));
    this.link.value = location.hash;
  }

  private goTo(session: number) {
    history.pushState(null, "", addressWith(""));
    this.enter(session);
  }

  private enter(session: number) {
    this.current.value = session;
    this.link.value = location.hash;
    this.session.open(session);
    this.rememberPlace();
    this.fillMenu();
  }

  private rememberPlace() {
    const place: Place = { session: this.current.value, view: this.views.shown };
    history.replaceState(place, "");
  }

  private fillMenu() {
    const current = this.current.value;
    const worthListing = (number: number) => number === current || storedTurns(number).value.length > 0;
    const sessions = sessionNumbers().filter(worthListing);
    const options = sessions.map((number, index) => {
      const name = `Session ${String(index + 1)} of ${String(sessions.length)}`;
      const label = number === current ? name : `${name}: ${describe(number)}`;
      return element("option", { value: String(number) }, label);
    });
    this.menu.replaceChildren(...options);
    this.menu.value = String(current);
    byId("sessions").hidden = sessions.length < 2;
  }
}
