// Draws a derivation. The core sends its judgements as a flat list, from which the tree is built again here.
import type { Derivation, Judgement, Rule } from "../core/protocol";
import { button } from "../dom";
import { formula, plain, proofFigure, ruleName } from "./formula";
import { tree } from "./tree";
import type { TreeNode } from "./tree";

/** Stands for the premises that the core has left out. */
const CUT_OFF: TreeNode = {
  conclusion: () => plain("…"),
  caption: undefined,
  captionWidth: 0,
  premises: [],
  isFaulty: false,
};

function captionOf({ caption, rule: position }: Judgement, rules: Rule[]): TreeNode["caption"] {
  if (caption === "") return undefined;
  const rule = position === null ? undefined : rules[position];
  return () => (rule ? ruleName(rule, caption) : caption);
}

function rootOf({ nodes, rules }: Derivation): TreeNode {
  // Each judgement comes before its premises. So, going backwards, its premises are on top of the stack.
  const stack: TreeNode[] = [];
  for (const judgement of nodes.toReversed()) {
    const premises = stack.splice(stack.length - judgement.premises).reverse();
    if (judgement.isCutOff) premises.push(CUT_OFF);
    stack.push({
      conclusion: () => formula(judgement.conclusion),
      caption: captionOf(judgement, rules),
      captionWidth: judgement.caption.length,
      premises,
      isFaulty: judgement.hasFailed,
    });
  }
  return stack[0] ?? CUT_OFF;
}

export function derivation(proof: Derivation): HTMLElement {
  const { frame, unfoldAll, hasFolds } = tree(rootOf(proof), proof.nodes.length);
  return proofFigure("derivation", proof, frame, hasFolds && button("Unfold all", unfoldAll));
}
