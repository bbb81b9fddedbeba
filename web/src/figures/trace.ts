// Draws a trace as a list of steps. It shows those up to a position, which keys and buttons move.
import type { Moment, Rule, StepwiseTrace, Trace } from "../core/protocol";
import { button, element } from "../dom";
import type { Child } from "../dom";
import { failure } from "./failure";
import { formula, proofFigure, ruleName } from "./formula";

/** A step names the rules from the root down to its redex. Of more than this many, only the ends are shown. */
const MOST_RULES = 8;

/** How many steps each key moves. */
const KEYS = new Map([
  ["ArrowLeft", -1],
  ["b", -1],
  ["ArrowRight", 1],
  ["n", 1],
  ["Home", -Infinity],
  ["End", Infinity],
  ["r", Infinity],
]);

function ruleNames(moment: Moment, rules: Rule[]): Child[] {
  const nameAt = (position: number) => {
    const rule = rules[position];
    return rule && ruleName(rule);
  };
  const names =
    moment.rules.length > MOST_RULES
      ? [...moment.rules.slice(0, 3).map(nameAt), "…", ...moment.rules.slice(-4).map(nameAt)]
      : moment.rules.map(nameAt);
  return names.flatMap((name, index) => (index === 0 ? [name] : [", ", name]));
}

function row(moment: Moment, index: number, rules: Rule[]): HTMLElement {
  return element(
    "li",
    {},
    element("span.math.arrow", {}, index > 0 && "→"),
    formula(moment.state),
    element("span.rules", {}, ruleNames(moment, rules)),
  );
}

class TraceFigure {
  readonly figure: HTMLElement;
  private readonly rows: HTMLElement[];
  private readonly list = element("ol", {
    tabindex: "0",
    "aria-label": "Steps; the arrow keys go back and forth",
  });
  /** Holds the error of a stepwise trace, which is hidden until the last step. */
  private readonly ending = element("div");
  private readonly counter = element("span.counter", { "aria-live": "polite" });
  private readonly back = button("Back", () => {
    this.move(-1);
  });
  private readonly forward = button("Forward", () => {
    this.move(1);
  });
  private position = 0;

  constructor(private readonly trace: Trace | StepwiseTrace) {
    this.rows = trace.moments.map((moment, index) => row(moment, index, trace.rules));
    for (const row of this.rows) this.list.append(row);
    const isStepwise = "isStepwise" in trace;
    if (isStepwise && trace.error) this.ending.append(failure(trace.error));
    const body = element("div", {}, this.list, this.ending);
    this.figure = proofFigure("trace", trace, body, this.back, this.forward, this.counter);
    this.figure.onkeydown = (event) => {
      this.onKey(event);
    };
    this.goTo(isStepwise ? 0 : Infinity);
  }

  /** A target beyond either end stands for that end. */
  private goTo(target: number) {
    const last = this.rows.length - 1;
    this.position = Math.max(0, Math.min(target, last));
    for (const [index, row] of this.rows.entries()) {
      row.hidden = index > this.position;
      row.ariaCurrent = index === this.position ? "step" : null;
    }
    this.ending.hidden = this.position < last;
    const soFar = this.trace.isCutOff ? " so far" : "";
    this.counter.textContent = `step ${String(this.position)} of ${String(last)}${soFar}`;
    this.back.ariaDisabled = String(this.position === 0);
    this.forward.ariaDisabled = String(this.position === last);
  }

  private move(distance: number) {
    this.goTo(this.position + distance);
    this.counter.scrollIntoView({ block: "nearest" });
  }

  private onKey(event: KeyboardEvent) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    // On a button, these two keys press the button.
    const isSpaceOrEnter = event.target === this.list && [" ", "Enter"].includes(event.key);
    const distance = isSpaceOrEnter ? 1 : KEYS.get(event.key);
    if (distance === undefined) return;
    event.preventDefault();
    // The row that has the focus may be about to be hidden.
    if (this.list.contains(document.activeElement)) this.list.focus();
    this.move(distance);
  }
}

export function trace(proof: Trace | StepwiseTrace): HTMLElement {
  return new TraceFigure(proof).figure;
}
