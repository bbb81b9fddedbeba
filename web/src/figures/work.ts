// Written work with its marks.
import type { Entry, Verdict, Work } from "../core/protocol";
import { element, sentence } from "../dom";
import type { Child } from "../dom";
import { tagged } from "./failure";
import { plain } from "./formula";
import { tree } from "./tree";
import type { TreeNode } from "./tree";

const SIGNS = { right: "✓", wrong: "✗", open: "?", undecided: "~" };
/** Students want to see all that they have written. */
const SHOWN = 80;

export function sign(verdict: Verdict): HTMLElement {
  return element(`span.verdict.${verdict}`, { role: "img", "aria-label": verdict }, SIGNS[verdict]);
}

export function explanation({ reason, verdict, message }: Entry, lead = ""): Child {
  return message !== null && element(`div.slip.${verdict}`, {}, tagged(lead + (reason ?? verdict), message));
}

export function notes(texts: string[]): HTMLElement[] {
  return texts.map((note) => element("p.remark", {}, sentence(note)));
}

export function workTree({ isTree, entries }: Work): Child {
  const [roots, path] = [[] as TreeNode[], [] as { indent: number; node: TreeNode }[]];
  for (const { claim, rule, indent, verdict } of isTree ? entries : []) {
    const caption = claim === "?" ? undefined : () => element("span", {}, `${rule} `, sign(verdict));
    const node = {
      conclusion: () => plain(claim),
      caption,
      captionWidth: rule.length + 2,
      premises: [],
      isFaulty: verdict === "wrong",
    };
    path.length = path.findLastIndex((outer) => outer.indent < indent) + 1;
    (path.at(-1)?.node.premises ?? roots).push(node);
    path.push({ indent, node });
  }
  return roots[0] && tree(roots[0], entries.length, SHOWN).node;
}

/** The text as it was written, with a sign before each entry and each mistake below its own. */
export function markedWork(work: Work): HTMLElement {
  const { text } = work;
  const row = (mark: Child, ...parts: Child[]) =>
    element("div.entry", {}, element("span", {}, mark), element("pre", {}, parts));
  let reached = 0;
  const unmarkedUpTo = (end: number) => {
    const between = text
      .slice(reached, end)
      .replace(/^\s*\n/, "")
      .trimEnd();
    return between !== "" && row(null, between);
  };
  const rows = work.entries.flatMap((entry) => {
    const [start, end] = [text.lastIndexOf("\n", entry.extent[0]) + 1, entry.extent[1]];
    const [before, [from, to]] = [unmarkedUpTo(start), entry.place ?? [end, end]];
    const blamed = entry.place && element("span.blamed", {}, text.slice(from, to) || " ");
    reached = end;
    return [
      before,
      row(sign(entry.verdict), text.slice(start, from), blamed, text.slice(to, end)),
      explanation(entry),
    ];
  });
  return element(
    "figure.work",
    {},
    element("div.entries", {}, rows, unmarkedUpTo(text.length)),
    workTree(work),
    notes(work.notes),
  );
}
