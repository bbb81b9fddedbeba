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
  let reached = 0;
  const parts = shades(text, language).flatMap(({ from, to, shade }) => {
    const plain = text.slice(reached, from);
    reached = to;
    return [plain, element(`span.shade-${shade}`, {}, text.slice(from, to))];
  });
  return [...parts, text.slice(reached)];
}

/** Colours an editor with the core's own lexer. */
export function colours(language: () => string) {
  const decorate = (view: EditorView): DecorationSet =>
    Decoration.set(
      shades(view.state.doc.toString(), language()).map(({ from, to, shade }) =>
        Decoration.mark({ class: `shade-${shade}` }).range(from, to),
      ),
    );
  const plugin = (view: EditorView) => {
    void readerIsReady.then(() => {
      view.dispatch({});
    });
    return {
      decorations: decorate(view),
      update({ docChanged }: ViewUpdate) {
        if (docChanged || this.decorations.size === 0) this.decorations = decorate(view);
      },
    };
  };
  return ViewPlugin.define(plugin, { decorations: (value) => value.decorations });
}
