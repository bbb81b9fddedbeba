// Draws a reduction graph. The core sends it as DOT, and Graphviz lays it out in a worker.
import { nextMessage } from "../core/messaging";
import { withParts } from "../core/parts";
import type { Parts } from "../core/parts";
import { button, element } from "../dom";
import { announce, copy } from "../status";

const MOST_SECONDS = 20;

async function render(dot: string, { graphvizWorker }: Parts, signal: AbortSignal): Promise<string> {
  const worker = new Worker(graphvizWorker, { type: "module" });
  worker.postMessage(dot);
  const svg = await nextMessage<string>(worker, signal);
  worker.terminate();
  return svg;
}

async function svgOf(dot: string): Promise<Element> {
  const deadline = AbortSignal.timeout(MOST_SECONDS * 1000);
  const svg = await withParts((parts) => render(dot, parts, deadline), deadline);
  // This is safe to parse as markup, since Graphviz has escaped the labels.
  return new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
}

async function drawInto(canvas: HTMLElement, dot: string) {
  try {
    canvas.append(await announce("Drawing the graph…", svgOf(dot)));
  } catch (error) {
    const apology = element("p", {}, `The graph cannot be drawn: ${(error as Error).message}`);
    canvas.append(apology, element("pre", {}, dot));
  }
}

/** The figure is empty at first, and gets its picture when Graphviz is done. */
export function graph(dot: string): HTMLElement {
  const canvas = element("div.canvas", { tabindex: "0", role: "group", "aria-label": "Reduction graph" });
  void drawInto(canvas, dot);
  const copyAsDot = button("Copy as DOT", () => copy(dot, "The DOT"));
  return element("figure.graph", {}, canvas, element("div.tools", {}, copyAsDot));
}
