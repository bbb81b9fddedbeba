// The session as the page shows it: the log of what has been run, the prompt, and Stop.
import type { Answer } from "../core/protocol";
import { byId, element } from "../dom";
import { coloured } from "../editing/colours";
import { isThirdLevelCharacter } from "../editing/third-level";
import { answer as drawAnswer } from "../figures/answer";
import { Prompt } from "./prompt";
import { Session } from "./session";
import type { Input } from "./turns";

/** What stands before the prompt: the language, or what a quiz is asking for. */
function promptLabel(session: Session): string {
  switch (session.awaiting) {
    case "phrase":
      return session.language;
    case "rule":
      return "rule";
    case "term":
      return "next";
  }
}

/** What a first visit or a link shows is read from its top, so the log stays there until the user does something. */
function scrollToLatest() {
  const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (navigator.userActivation.hasBeenActive || arrival?.type === "reload") {
    const scroller = byId("console");
    scroller.scrollTop = scroller.scrollHeight;
  }
}

function drawInput({ text, isFile }: Input, language: string): HTMLElement {
  if (isFile) return element("p.input.file", {}, "the editor's file");
  return element("pre.input", {}, coloured(text, language));
}

export class SessionConsole {
  private readonly log = byId("log");
  private readonly stopButton = byId("stop");
  readonly session: Session = new Session({
    begin: (input, language) => this.addTurn(input, language),
    clear: () => {
      this.log.replaceChildren();
    },
    change: () => {
      this.showState();
    },
  });
  private readonly prompt = new Prompt(byId("prompt"), this.session);

  constructor() {
    this.stopButton.onclick = () => {
      this.session.stop();
      this.focus();
    };
    this.log.onkeydown = (event) => {
      this.passToPrompt(event);
    };
  }

  focus() {
    this.prompt.focus();
  }

  /** Adds an input to the log, and returns the function that adds an answer below it. */
  private addTurn(input: Input, language: string): (answer: Answer) => void {
    const turn = element("article", {}, drawInput(input, language));
    this.log.append(turn);
    scrollToLatest();
    return (answer) => {
      const drawn = drawAnswer(answer);
      turn.append(drawn);
      scrollToLatest();
      if (this.takesFocus(answer)) drawn.querySelector("ol")?.focus();
    };
  }

  /** The trace of a `:step` that was just typed gets the keys, unless the user has gone on to something else. */
  private takesFocus({ content }: Answer): boolean {
    const isStepwise = content !== null && "isStepwise" in content;
    return isStepwise && this.prompt.isEmptyAndFocused && navigator.userActivation.isActive;
  }

  private showState() {
    this.log.ariaBusy = String(this.session.isBusy);
    this.stopButton.ariaDisabled = String(!this.session.isBusy);
    byId("language").textContent = promptLabel(this.session);
  }

  /** A character that is typed at a trace, and is none of its keys, is meant for the prompt. */
  private passToPrompt(event: KeyboardEvent) {
    const isShortcut = (event.ctrlKey || event.metaKey) && !isThirdLevelCharacter(event);
    const isCharacter = /^\S$/.test(event.key);
    if (event.defaultPrevented || isShortcut || !isCharacter) return;
    // As in the terminal, `q` only leaves the trace.
    if (event.key === "q") event.preventDefault();
    this.focus();
  }
}
