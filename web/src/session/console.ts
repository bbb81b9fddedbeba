// The session on the page: what has been run, the prompt, and Stop.
import { byId, element } from "../dom";
import { coloured } from "../editing/colours";
import { isThirdLevelCharacter } from "../editing/third-level";
import { answer } from "../figures/answer";
import { prompt } from "./prompt";
import { Session } from "./session";

const PROMPTS = { phrase: "", rule: "rule", term: "next" };

export function openConsole(): { session: Session; focus: () => void } {
  const [log, stop, scroller] = [byId("log"), byId("stop"), byId("console")];
  const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  /** What a first visit or a link shows is read from its top. */
  const follow = () => {
    if (navigator.userActivation.hasBeenActive || arrival?.type === "reload")
      scroller.scrollTop = scroller.scrollHeight;
  };
  const session: Session = new Session({
    begin({ text, isFile }, language) {
      const input = isFile
        ? element("p.input.file", {}, "the editor's file")
        : element("pre.input", {}, coloured(text, language));
      const turn = log.appendChild(element("article", {}, input));
      follow();
      return (own) => {
        turn.append(answer(own));
        follow();
        const isStepwise = own.content?.kind === "trace" && "isStepwise" in own.content;
        if (
          isStepwise &&
          field.hasFocus &&
          field.state.doc.length === 0 &&
          navigator.userActivation.isActive
        ) {
          turn.lastElementChild?.querySelector("ol")?.focus();
        }
      };
    },
    clear() {
      log.replaceChildren();
    },
    change() {
      log.ariaBusy = String(session.isBusy);
      stop.ariaDisabled = String(!session.isBusy);
      byId("language").textContent = PROMPTS[session.awaiting] || session.language;
    },
  });
  const field = prompt(byId("prompt"), session);
  const focus = () => {
    field.focus();
  };
  stop.onclick = () => {
    session.stop();
    focus();
  };
  // What is typed at a trace, and is none of its keys, is meant for the prompt.
  log.onkeydown = (event) => {
    const isShortcut = (event.ctrlKey || event.metaKey) && !isThirdLevelCharacter(event);
    if (event.defaultPrevented || isShortcut || !/^\S$/.test(event.key)) return;
    if (event.key === "q") event.preventDefault();
    focus();
  };
  return { session, focus };
}
