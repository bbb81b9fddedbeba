import type { Derivation } from "../core/protocol";
import { button } from "../dom";
import { formula, plain, proofFigure, ruleName } from "./formula";
import { tree } from "./tree";
import type { TreeNode } from "./tree";

const CUT_OFF: TreeNode = {
  conclusion: () => plain("…"),
  caption: undefined,
  captionWidth: 0,
  premises: [],
  isFaulty: false,
};

export function derivation(proof: Derivation): HTMLElement {
  // From the last node to the first, the premises of each are on top of the stack.
  const stack: TreeNode[] = [];
  for (const { conclusion, rule, caption, premises, hasFailed, isCutOff } of proof.nodes.toReversed()) {
    const known = rule === null ? undefined : proof.rules[rule];
    stack.push({
      conclusion: () => formula(conclusion),
      caption: caption === "" ? undefined : () => (known ? ruleName(known, caption) : caption),
      captionWidth: caption.length,
      premises: [...stack.splice(stack.length - premises).reverse(), ...(isCutOff ? [CUT_OFF] : [])],
      isFaulty: hasFailed,
    });
  }
  const { node, unfoldAll, hasFolds } = tree(stack[0] ?? CUT_OFF, proof.nodes.length);
  return proofFigure("derivation", proof, node, hasFolds && button("Unfold all", unfoldAll));
}
