// Draws the answer to one phrase: its warnings, its content, its remarks and its error.
import type { Answer, Content } from "../core/protocol";
import { element } from "../dom";
import { derivation } from "./derivation";
import { failure, tagged } from "./failure";
import { copyAsLatex, formula } from "./formula";
import { graph } from "./graph";
import { trace } from "./trace";
import { markedWork, notes } from "./work";

function drawContent(content: Content): HTMLElement {
  switch (content.kind) {
    case "formula":
      return element("p.result", {}, formula(content.formula));
    case "text": {
      const text = element("pre", {}, content.text);
      return content.latex === null
        ? text
        : element("figure", {}, text, element("div.tools", {}, copyAsLatex(content.latex)));
    }
    case "trace":
      return trace(content);
    case "derivation":
      return derivation(content);
    case "graph":
      return graph(content.text);
    case "marking":
      return markedWork(content.work);
  }
}

export function answer({ content, warnings, remarks, error }: Answer): HTMLElement {
  return element(
    "div.answer",
    {},
    warnings.map((warning) => element("div.warning", {}, tagged("warning", warning))),
    content && drawContent(content),
    notes(remarks),
    error && failure(error),
  );
}
