// Sets formulas in type, and draws what traces and derivations share: rules, the legend, and Copy as LaTeX.
import type { Derivation, Formula, Rule, Run, Trace } from "../core/protocol";
import { button, element, sentence } from "../dom";
import type { Child } from "../dom";
import { copy } from "../status";
import { explained } from "./explanation";

function drawRun({ text, role, meaning }: Run): HTMLElement | string {
  if (meaning !== undefined) return explained(text, "abbreviation", () => [plain(`${text} = ${meaning}`)]);
  return role === "sign" ? text : element(`span.${role}`, {}, text);
}

/** Marked runs that follow each other go into one `<mark>`, so that the redex has one outline. */
export function formula(runs: Formula): HTMLElement {
  const whole = element("span.math");
  let redex: HTMLElement | undefined;
  for (const run of runs) {
    if (run.isMarked) {
      redex ??= whole.appendChild(element("mark"));
      redex.append(drawRun(run));
    } else {
      redex = undefined;
      whole.append(drawRun(run));
    }
  }
  return whole;
}

/** Mathematics that the core has only as text. */
export function plain(text: string): HTMLElement {
  return element("span.math", {}, text);
}

/** A part of a rule, whose `e1` is e₁ on paper. */
function schema(text: string): HTMLElement {
  const subscript = (digit: string) => String.fromCharCode("₀".charCodeAt(0) + Number(digit));
  return plain(text.replace(/(?<=\p{L})\d/gu, subscript));
}

/** A bar with its premises, conclusion and name. */
export function inference(premises: HTMLElement, conclusion: Child, name: Child): HTMLElement {
  return element(
    "div.inference",
    {},
    premises,
    element("div.conclusion", {}, conclusion),
    element("div.caption", {}, name),
  );
}

/** The name of a rule, which shows the whole rule when it is clicked. */
export function ruleName(rule: Rule, label = rule.name): HTMLElement {
  return explained(label, "rule", () => [
    element("p", {}, element("strong", {}, rule.name), sentence(` is for ${rule.situation}.`)),
    inference(element("div.premises", {}, rule.premises.map(schema)), schema(rule.conclusion), null),
  ]);
}

export function copyAsLatex(latex: string): HTMLElement {
  return button("Copy as LaTeX", () => copy(latex, "The LaTeX"));
}

/** A trace or a derivation, with its abbreviations and its buttons. */
export function proofFigure(
  kind: string,
  proof: Trace | Derivation,
  body: HTMLElement,
  ...tools: Child[]
): HTMLElement {
  const legend = proof.legend.map((equation) => element("div", {}, formula(equation)));
  return element(
    `figure.${kind}`,
    {},
    body,
    legend.length > 0 && element("div.legend", {}, element("span", {}, "where"), element("div", {}, legend)),
    element("div.tools", {}, tools, copyAsLatex(proof.latex)),
  );
}
