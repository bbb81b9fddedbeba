// Lays out a tree with inference bars, as on paper: the root at the bottom, and the premises of a node above it.
// A large tree starts partly folded, and only the unfolded part has elements.
import { button, element } from "../dom";
import type { Child } from "../dom";
import { inference } from "./formula";

/** The conclusion and the caption are functions, so that a folded node costs nothing to draw. */
export interface TreeNode {
  conclusion: () => HTMLElement;
  /** What stands beside the bar. A side condition has no caption, and no bar. */
  caption: (() => Child) | undefined;
  /** In characters. */
  captionWidth: number;
  premises: TreeNode[];
  /** The path from the root to a fault starts unfolded. */
  isFaulty: boolean;
}

export interface DrawnTree {
  frame: HTMLElement;
  unfoldAll: () => void;
  hasFolds: boolean;
}

/** How many judgements are shown at the start. */
const SHOWN_AT_FIRST = 12;
/** A browser gives up on elements that are nested much deeper. */
const MOST_DEPTH = 200;
/** How far a wide tree may be scaled down. A phone is held closer than a screen. */
const SMALLEST_SCALE = matchMedia("(pointer: coarse)").matches ? 0.6 : 0.75;
/** In characters. */
const FOLD_BUTTON_WIDTH = 3;

/** Unfolds level by level, for as long as at most `mostShown` nodes show. The root is unfolded in any case. */
function unfoldFromRoot(root: TreeNode, mostShown: number): Set<TreeNode> {
  const unfolded = new Set<TreeNode>();
  const shown = [root];
  for (const node of shown) {
    if (node !== root && shown.length + node.premises.length > mostShown) break;
    unfolded.add(node);
    shown.push(...node.premises);
  }
  return unfolded;
}

/** The faulty node that is furthest from the root, and all the nodes between it and the root. */
function pathToDeepestFault(root: TreeNode): TreeNode[] {
  const parents = new Map<TreeNode, TreeNode>();
  const levelByLevel = [root];
  for (const node of levelByLevel) {
    for (const premise of node.premises) parents.set(premise, node);
    levelByLevel.push(...node.premises);
  }
  const fault = levelByLevel.findLast((node) => node.isFaulty);
  const path: TreeNode[] = [];
  for (let node = fault; node; node = parents.get(node)) path.push(node);
  return path;
}

/**
 * Captions hang over to the right, so that no bar has to span them. This is the width of the widest caption along the
 * right edge of a subtree, in characters.
 */
function overhang(subtree: TreeNode): number {
  let widest = 0;
  for (let node: TreeNode | undefined = subtree; node; node = node.premises.at(-1)) {
    const buttonWidth = node.premises.length > 0 ? FOLD_BUTTON_WIDTH : 0;
    widest = Math.max(widest, node.captionWidth + buttonWidth);
  }
  return widest;
}

function draw(node: TreeNode, unfolded: Set<TreeNode>, depth: number): HTMLElement {
  if (!node.caption) return element("div.condition", {}, node.conclusion());
  const premises = element("div.premises");
  const toggle = node.premises.length > 0 && foldButton(node, premises, unfolded, depth);
  const drawn = inference(premises, node.conclusion(), element("span", {}, node.caption(), toggle));
  drawn.style.setProperty("--overhang", String(overhang(node)));
  drawn.classList.toggle("faulty", node.isFaulty);
  return drawn;
}

function drawPremises(node: TreeNode, unfolded: Set<TreeNode>, depth: number): HTMLElement[] {
  if (!unfolded.has(node)) return [element("span.folded", {}, "⋮")];
  if (depth >= MOST_DEPTH) return [element("span.folded", {}, "too deep to draw")];
  return node.premises.map((premise) => draw(premise, unfolded, depth + 1));
}

/** Draws the premises of `node` into `place`, and returns the button that folds and unfolds them. */
function foldButton(node: TreeNode, place: HTMLElement, unfolded: Set<TreeNode>, depth: number): HTMLElement {
  const redraw = () => {
    toggle.ariaExpanded = String(unfolded.has(node));
    place.replaceChildren(...drawPremises(node, unfolded, depth));
  };
  const foldOrUnfold = () => {
    if (unfolded.has(node)) unfolded.delete(node);
    else unfolded.add(node);
    keepUnderPointer(toggle, redraw);
  };
  const toggle = button("", foldOrUnfold, { class: "fold", "aria-label": "Premises" });
  redraw();
  return toggle;
}

/** A change makes the tree grow or shrink on all sides. This scrolls so that the button stays where it was. */
function keepUnderPointer(toggle: HTMLElement, change: () => void) {
  const before = toggle.getBoundingClientRect();
  change();
  const after = toggle.getBoundingClientRect();
  toggle.closest(".tree")?.scrollBy(after.left - before.left, 0);
  toggle.closest(".scroller")?.scrollBy(0, after.top - before.top);
}

/** Sets a wide tree smaller, as far as it stays legible, and scrolls to its root. */
function fit(frame: HTMLElement) {
  if (frame.clientWidth === 0) return;
  frame.style.setProperty("--scale", "1");
  const scale = frame.scrollWidth > frame.clientWidth ? (0.98 * frame.clientWidth) / frame.scrollWidth : 1;
  frame.style.setProperty("--scale", String(Math.max(SMALLEST_SCALE, scale)));
  frame.scrollLeft = (frame.scrollWidth - frame.clientWidth) / 2;
}

/** Fits the tree again when its frame gets another width, and when the fonts have arrived. */
function keepFitting(frame: HTMLElement) {
  const fitAgain = () => {
    fit(frame);
  };
  let lastWidth = 0;
  const observer = new ResizeObserver(() => {
    if (frame.clientWidth !== lastWidth) requestAnimationFrame(fitAgain);
    lastWidth = frame.clientWidth;
  });
  observer.observe(frame);
  void document.fonts.ready.then(fitAgain);
}

/** `size` is the number of nodes. */
export function tree(root: TreeNode, size: number, shownAtFirst = SHOWN_AT_FIRST): DrawnTree {
  const frame = element("div.tree", { tabindex: "0", role: "group", "aria-label": "Derivation" });
  const show = (mostShown: number) => {
    const unfolded = new Set([...unfoldFromRoot(root, mostShown), ...pathToDeepestFault(root)]);
    frame.replaceChildren(draw(root, unfolded, 0));
    fit(frame);
  };
  keepFitting(frame);
  show(shownAtFirst);
  const unfoldAll = () => {
    show(Infinity);
  };
  return { frame, unfoldAll, hasFolds: size > shownAtFirst };
}
