// Many keyboards have `\`, `[`, `{`, `|`, `@` or `~` on a third level, behind AltGr or Option. Windows reports AltGr as
// Ctrl+Alt, and macOS reports Option as Alt, so such a character looks like a shortcut.
import { ViewPlugin } from "@codemirror/view";

// eslint-disable-next-line @typescript-eslint/no-deprecated -- CodeMirror chooses its shortcuts by this.
const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.platform);

export function isThirdLevelCharacter(event: KeyboardEvent): boolean {
  const isCharacter = /^.$/u.test(event.key) || event.key === "Dead";
  if (!isCharacter || event.metaKey) return false;
  if (event.getModifierState("AltGraph") || (event.ctrlKey && event.altKey)) return true;
  return IS_APPLE && event.altKey;
}

function hideFromShortcuts(event: KeyboardEvent) {
  if (isThirdLevelCharacter(event)) event.stopPropagation();
}

/** Such a key never reaches any of a field's shortcuts, so the browser types it. */
export const thirdLevelTyping = ViewPlugin.define((view) => {
  view.dom.addEventListener("keydown", hideFromShortcuts, { capture: true });
  return {
    destroy() {
      view.dom.removeEventListener("keydown", hideFromShortcuts, { capture: true });
    },
  };
});
