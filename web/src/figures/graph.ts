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

async function drawing(dot: string): Promise<Element> {
  const deadline = AbortSignal.timeout(MOST_SECONDS * 1000);
  const svg = await withParts((parts) => render(dot, parts, deadline), deadline);
  // Graphviz has escaped the labels.
  return new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
}

export function graph(dot: string): HTMLElement {
  const canvas = element("div.canvas", { tabindex: "0", role: "group", "aria-label": "Reduction graph" });
  announce("Drawing the graph…", drawing(dot)).then(
    (svg) => {
      canvas.append(svg);
    },
    (error: unknown) => {
      canvas.append(
        element("p", {}, `The graph cannot be drawn: ${(error as Error).message}`),
        element("pre", {}, dot),
      );
    },
  );
  return element(
    "figure.graph",
    {},
    canvas,
    element(
      "div.tools",
      {},
      button("Copy as DOT", () => copy(dot, "The DOT")),
    ),
  );
}
