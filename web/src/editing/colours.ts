// Colours source text, in fields and in the log. The core's own lexer says which part gets which shade.
import { Decoration, ViewPlugin } from "@codemirror/view";
import type { DecorationSet, EditorView, ViewUpdate } from "@codemirror/view";
import { read, readerIsReady } from "../core/reader";
import { element } from "../dom";
import type { Child } from "../dom";

/** Colouring is done again at each key, so a longer text has colours only at its start. */
const MOST_CHARACTERS = 50_000;

function shades(text: string, language: string) {
  return read({ kind: "shades", language, text: text.slice(0, MOST_CHARACTERS) }) ?? [];
}

export function coloured(text: string, language: string): Child[] {
  const parts: Child[] = [];
  let previousEnd = 0;
  for (const { from, to, shade } of shades(text, language)) {
    parts.push(text.slice(previousEnd, from), element(`span.shade-${shade}`, {}, text.slice(from, to)));
    previousEnd = to;
  }
  parts.push(text.slice(previousEnd));
  return parts;
}

class ColourPlugin {
  decorations: DecorationSet;

  constructor(
    private readonly view: EditorView,
    private readonly language: () => string,
  ) {
    this.decorations = this.decorate();
    // There are no colours until the core has loaded. An empty transaction then leads to `update`.
    void readerIsReady.then(() => {
      view.dispatch({});
    });
  }

  update({ docChanged }: ViewUpdate) {
    if (docChanged || this.decorations.size === 0) this.decorations = this.decorate();
  }

  private decorate(): DecorationSet {
    const shaded = shades(this.view.state.doc.toString(), this.language());
    const marks = shaded.map(({ from, to, shade }) =>
      Decoration.mark({ class: `shade-${shade}` }).range(from, to),
    );
    return Decoration.set(marks);
  }
}

/** The extension that colours a field. */
export function colours(language: () => string) {
  return ViewPlugin.define((view) => new ColourPlugin(view, language), {
    decorations: (plugin) => plugin.decorations,
  });
}
