import { button, byId } from "../dom";
import type { Child } from "../dom";

const MARGIN = 8;

/** A word that shows what it stands for. */
export function explained(label: string, kind: string, explanation: () => Child[]): HTMLElement {
  const show = (word: HTMLElement) => {
    const note = byId("explanation");
    note.replaceChildren(...explanation().filter((child): child is Node | string => Boolean(child)));
    note.hidePopover();
    note.showPopover();
    const [own, size] = [word.getBoundingClientRect(), note.getBoundingClientRect()];
    const fitsBelow = own.bottom + size.height + MARGIN < innerHeight;
    const left = Math.min(own.left, innerWidth - size.width - MARGIN);
    const top = fitsBelow ? own.bottom + MARGIN : own.top - size.height - MARGIN;
    Object.assign(note.style, {
      left: `${String(Math.max(left, MARGIN))}px`,
      top: `${String(Math.max(top, MARGIN))}px`,
    });
  };
  return button(label, show, { class: kind });
}
