import { nextMessage } from "../core/messaging";
import { button, element } from "../dom";
import { announce, copy } from "../status";

const MOST_SECONDS = 20;

async function drawing(dot: string): Promise<Element> {
  const worker = new Worker(new URL("./graphviz-worker.ts", import.meta.url), { type: "module" });
  worker.postMessage(dot);
  const svg = await nextMessage<string>(worker, AbortSignal.timeout(MOST_SECONDS * 1000));
  worker.terminate();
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
