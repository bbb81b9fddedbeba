// Draws written work with its marks: the text with a sign before each entry, and, if the work is a tree, that tree.
import type { Entry, Verdict, Work } from "../core/protocol";
import { element, sentence } from "../dom";
import type { Child } from "../dom";
import { tagged } from "./failure";
import { plain } from "./formula";
import { tree } from "./tree";
import type { TreeNode } from "./tree";

const SIGNS: Record<Verdict, string> = { right: "✓", wrong: "✗", open: "?", undecided: "~" };
/** How many judgements of a tree start unfolded. Students want to see all that they have written. */
const SHOWN_AT_FIRST = 80;

export function sign(verdict: Verdict): HTMLElement {
  return element(`span.verdict.${verdict}`, { role: "img", "aria-label": verdict }, SIGNS[verdict]);
}

/** What the marker has to say about an entry, if anything. `prefix` may say where the entry is. */
export function explanation({ reason, verdict, message }: Entry, prefix = ""): Child {
  if (message === null) return null;
  return element(`div.slip.${verdict}`, {}, tagged(prefix + (reason ?? verdict), message));
}

export function notes(texts: string[]): HTMLElement[] {
  return texts.map((note) => element("p.remark", {}, sentence(note)));
}

function nodeOf({ claim, rule, verdict }: Entry): TreeNode {
  const isGap = claim === "?";
  return {
    conclusion: () => plain(claim),
    caption: isGap ? undefined : () => element("span", {}, `${rule} `, sign(verdict)),
    captionWidth: rule.length + 2,
    premises: [],
    isFaulty: verdict === "wrong",
  };
}

/** An entry is a premise of the nearest entry above it that is indented less. The first entry is the root. */
function rootOf(entries: Entry[]): TreeNode | undefined {
  let root: TreeNode | undefined;
  let ancestors: { indent: number; node: TreeNode }[] = [];
  for (const entry of entries) {
    const node = nodeOf(entry);
    root ??= node;
    ancestors = ancestors.filter((ancestor) => ancestor.indent < entry.indent);
    ancestors.at(-1)?.node.premises.push(node);
    ancestors.push({ indent: entry.indent, node });
  }
  return root;
}

export function workTree({ isTree, entries }: Work): Child {
  if (!isTree) return null;
  const root = rootOf(entries);
  return root && tree(root, entries.length, SHOWN_AT_FIRST).frame;
}

function row(mark: Child, ...parts: Child[]): HTMLElement {
  return element("div.entry", {}, element("span", {}, mark), element("pre", {}, parts));
}

/** The text between two entries, such as a comment. */
function unmarkedRow(text: string): Child {
  const trimmed = text.replace(/^\s*\n/, "").trimEnd();
  return trimmed !== "" && row(null, trimmed);
}

/** The row runs from `lineStart` in the text of the work to the end of the entry. */
function markedRow(text: string, lineStart: number, { verdict, extent, place }: Entry): HTMLElement {
  const [, end] = extent;
  if (!place) return row(sign(verdict), text.slice(lineStart, end));
  const [from, to] = place;
  const blamed = element("span.blamed", {}, text.slice(from, to) || " ");
  return row(sign(verdict), text.slice(lineStart, from), blamed, text.slice(to, end));
}

/** The text as it was written, with a sign before each entry, and each mistake explained below its entry. */
export function markedWork(work: Work): HTMLElement {
  const { text } = work;
  const rows: Child[] = [];
  let shownUpTo = 0;
  for (const entry of work.entries) {
    const [start, end] = entry.extent;
    const lineStart = text.lastIndexOf("\n", start) + 1;
    rows.push(unmarkedRow(text.slice(shownUpTo, lineStart)));
    rows.push(markedRow(text, lineStart, entry), explanation(entry));
    shownUpTo = end;
  }
  rows.push(unmarkedRow(text.slice(shownUpTo)));
  return element("figure.work", {}, element("div.entries", {}, rows), workTree(work), notes(work.notes));
}
