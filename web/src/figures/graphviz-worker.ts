// Turns DOT into SVG.
import { instance } from "@viz-js/viz";

const look = {
  format: "svg",
  graphAttributes: { bgcolor: "transparent" },
  edgeAttributes: { fontname: "Courier", fontsize: 10 },
};

self.onmessage = ({ data: dot }: MessageEvent<string>) => {
  // Graphviz has no fonts here, and knows the widths of only a few.
  const measurable = dot.replace('fontname="monospace"', 'fontname="Courier", fontsize=12');
  instance()
    .then((graphviz) => {
      self.postMessage(graphviz.renderString(measurable, look));
    })
    .catch(reportError);
};
