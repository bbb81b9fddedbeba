// Draws an error much as the terminal does: the message, the lines that it points at, and then notes and help.
import type { Failure, Label } from "../core/protocol";
import { element, sentence } from "../dom";

function quotation({ message, origin, before, blamed, after }: Label): HTMLElement {
  return element(
    "div.quotation",
    {},
    element("pre", {}, before, element("span.blamed", {}, blamed || " "), after),
    element("p", {}, sentence(message), origin !== null && element("span.origin", {}, ` (${origin})`)),
  );
}

/** A line such as "**help:** reload the page". */
export function tagged(tag: string, text: string): HTMLElement {
  return element("p.tagged", {}, element("strong", {}, `${tag}: `), sentence(text));
}

export function failure({ kind, message, labels, notes, helps }: Failure): HTMLElement {
  return element(
    "div.failure",
    {},
    tagged(`error[${kind}]`, message),
    labels.map(quotation),
    notes.map((note) => tagged("note", note)),
    helps.map((help) => tagged("help", help)),
  );
}
