// The note that pops up when the name of a rule, or an abbreviation, is clicked. The page has one such note.
import { button, byId } from "../dom";
import type { Child } from "../dom";

/** In pixels, between the note and the word, and between the note and the edge of the window. */
const MARGIN = 8;

/** Below the word if there is room, and else above it. */
function placeBeside(word: HTMLElement, note: HTMLElement) {
  const wordBox = word.getBoundingClientRect();
  const noteBox = note.getBoundingClientRect();
  const fitsBelow = wordBox.bottom + noteBox.height + MARGIN < innerHeight;
  const left = Math.min(wordBox.left, innerWidth - noteBox.width - MARGIN);
  const top = fitsBelow ? wordBox.bottom + MARGIN : wordBox.top - noteBox.height - MARGIN;
  note.style.left = `${String(Math.max(left, MARGIN))}px`;
  note.style.top = `${String(Math.max(top, MARGIN))}px`;
}

/** A word that shows its explanation when it is clicked. */
export function explained(label: string, className: string, explanation: () => Child[]): HTMLElement {
  const show = (word: HTMLElement) => {
    const note = byId("explanation");
    note.replaceChildren(...explanation().filter((child): child is Node | string => Boolean(child)));
    note.hidePopover();
    note.showPopover();
    placeBeside(word, note);
  };
  return button(label, show, { class: className });
}
