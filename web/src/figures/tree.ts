// Lays a tree out with inference bars. Only what is unfolded is built.
import { button, element } from "../dom";
import type { Child } from "../dom";
import { inference } from "./formula";

export interface TreeNode {
  conclusion: () => HTMLElement;
  /** A side condition has none, and no bar. */
  caption: (() => Child) | undefined;
  /** In characters. */
  captionWidth: number;
  premises: TreeNode[];
  /** The way to it is never folded at the start. */
  isFaulty: boolean;
}

/** How many judgements are shown at the start. */
const SHOWN = 12;
/** A browser gives up on elements that are nested much deeper. */
const DEEPEST = 200;
/** A phone is held closer than a screen. */
const SMALLEST = matchMedia("(pointer: coarse)").matches ? 0.6 : 0.75;

/** The nodes that start unfolded: level by level while there is room, and the way to the first fault. */
function unfoldedAtFirst(root: TreeNode, room: number): Set<TreeNode> {
  const [unfolded, parents] = [new Set<TreeNode>(), new Map<TreeNode, TreeNode>()];
  const queue = [root];
  for (const node of queue) {
    if (node === root || queue.length + node.premises.length <= room) unfolded.add(node);
    else room = 0;
    for (const premise of node.premises) parents.set(premise, node);
    queue.push(...node.premises);
  }
  for (let node = queue.findLast((one) => one.isFaulty); node; node = parents.get(node)) unfolded.add(node);
  return unfolded;
}

/** Captions hang over to the right, so that no bar has to span them. This is the widest along that edge. */
function overhang(node: TreeNode): number {
  let widest = 0;
  for (let edge: TreeNode | undefined = node; edge; edge = edge.premises.at(-1)) {
    widest = Math.max(widest, edge.captionWidth + (edge.premises.length > 0 ? 3 : 0));
  }
  return widest;
}

function draw(node: TreeNode, unfolded: Set<TreeNode>, depth: number): HTMLElement {
  if (!node.caption) return element("div.condition", {}, node.conclusion());
  const premises = element("div.premises");
  const show = (toggle: HTMLElement) => {
    const isOpen = unfolded.has(node);
    toggle.ariaExpanded = String(isOpen);
    if (isOpen && depth < DEEPEST)
      premises.replaceChildren(...node.premises.map((one) => draw(one, unfolded, depth + 1)));
    else premises.replaceChildren(element("span.folded", {}, isOpen ? "too deep to draw" : "⋮"));
  };
  const flip = (toggle: HTMLElement) => {
    const before = toggle.getBoundingClientRect();
    if (!unfolded.delete(node)) unfolded.add(node);
    show(toggle);
    // The tree grows to all sides, but the button stays under the pointer.
    const after = toggle.getBoundingClientRect();
    toggle.closest(".tree")?.scrollBy(after.left - before.left, 0);
    toggle.closest(".scroller")?.scrollBy(0, after.top - before.top);
  };
  const toggle = node.premises.length > 0 && button("", flip, { class: "fold", "aria-label": "Premises" });
  if (toggle) show(toggle);
  const drawn = inference(premises, node.conclusion(), element("span", {}, node.caption(), toggle));
  drawn.style.setProperty("--overhang", String(overhang(node)));
  drawn.classList.toggle("faulty", node.isFaulty);
  return drawn;
}

/** Sets a wide tree smaller, as far as it stays legible, and scrolls to its root. */
function fit(frame: HTMLElement) {
  if (frame.clientWidth === 0) return;
  frame.style.setProperty("--scale", "1");
  const scale = frame.scrollWidth > frame.clientWidth ? (0.98 * frame.clientWidth) / frame.scrollWidth : 1;
  frame.style.setProperty("--scale", String(Math.max(SMALLEST, scale)));
  frame.scrollLeft = (frame.scrollWidth - frame.clientWidth) / 2;
}

export interface DrawnTree {
  node: HTMLElement;
  unfoldAll: () => void;
  hasFolds: boolean;
}

export function tree(root: TreeNode, size: number, room = SHOWN): DrawnTree {
  const node = element("div.tree", { tabindex: "0", role: "group", "aria-label": "Derivation" });
  const show = (most: number) => {
    node.replaceChildren(draw(root, unfoldedAtFirst(root, most), 0));
    fit(node);
  };
  let width = 0;
  new ResizeObserver(() => {
    if (node.clientWidth !== width)
      requestAnimationFrame(() => {
        fit(node);
      });
    width = node.clientWidth;
  }).observe(node);
  void document.fonts.ready.then(() => {
    fit(node);
  });
  show(room);
  const unfoldAll = () => {
    show(Infinity);
  };
  return { node, unfoldAll, hasFolds: size > room };
}
