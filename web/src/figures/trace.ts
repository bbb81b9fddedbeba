import type { Moment, StepwiseTrace, Trace } from "../core/protocol";
import { button, element } from "../dom";
import { failure } from "./failure";
import { formula, proofFigure, ruleName } from "./formula";

/** Of a longer way from the root to the redex, only the ends are named. */
const MOST_RULES = 8;

function step(proof: Trace, { state, rules }: Moment, index: number): HTMLElement {
  const kept = rules.length > MOST_RULES ? [...rules.slice(0, 3), -1, ...rules.slice(-4)] : rules;
  const names = kept.map((position) => proof.rules[position]).map((rule) => (rule ? ruleName(rule) : "…"));
  return element(
    "li",
    {},
    element("span.math.arrow", {}, index > 0 && "→"),
    formula(state),
    element(
      "span.rules",
      {},
      names.flatMap((name, at) => [at > 0 && ", ", name]),
    ),
  );
}

/** Shows the steps up to a position, which keys and clicks move. */
export function trace(proof: Trace | StepwiseTrace): HTMLElement {
  const rows = proof.moments.map((moment, index) => step(proof, moment, index));
  const list = element(
    "ol",
    { tabindex: "0", "aria-label": "Steps; the arrow keys go back and forth" },
    rows,
  );
  const [counter, last] = [element("span.counter", { "aria-live": "polite" }), rows.length - 1];
  const ending = element("div", {}, "error" in proof && proof.error && failure(proof.error));
  let position = 0;
  const go = (target: number) => {
    position = Math.max(0, Math.min(target, last));
    rows.forEach((row, index) => {
      row.hidden = index > position;
      row.ariaCurrent = index === position ? "step" : null;
    });
    ending.hidden = position < last;
    counter.textContent = `step ${String(position)} of ${String(last)}${proof.isCutOff ? " so far" : ""}`;
    back.ariaDisabled = String(position === 0);
    forward.ariaDisabled = String(position === last);
  };
  const move = (distance: number) => () => {
    go(position + distance);
    counter.scrollIntoView({ block: "nearest" });
  };
  const [back, forward] = [button("Back", move(-1)), button("Forward", move(1))];
  const keys = new Map(
    Object.entries({ ArrowLeft: -1, b: -1, ArrowRight: 1, n: 1, Home: -last, End: last, r: last }),
  );
  const figure = proofFigure("trace", proof, element("div", {}, list, ending), back, forward, counter);
  figure.onkeydown = (event) => {
    const isNext = event.target === list && [" ", "Enter"].includes(event.key);
    const distance = isNext ? 1 : keys.get(event.key);
    if (distance === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    // The row that has the focus may be about to go.
    if (list.contains(document.activeElement)) list.focus();
    move(distance)();
  };
  go("isStepwise" in proof ? 0 : last);
  return figure;
}
