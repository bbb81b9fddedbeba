// The line at the foot of the page that says what is going on.
import { byId, element } from "./dom";

/** Shows `text` until `work` has ended. The style sheet delays it, so that quick work shows nothing. */
export async function announce<T>(text: string, work: Promise<T>): Promise<T> {
  const line = element("p.busy", {}, element("progress", { "aria-hidden": "true" }), text);
  byId("status").append(line);
  try {
    return await work;
  } finally {
    line.remove();
  }
}

export function notify(text: string) {
  const line = element("p", {}, text);
  byId("status").append(line);
  setTimeout(() => {
    line.remove();
  }, 5000);
}

/** A page that is not served over HTTPS has no clipboard, so there the text is shown to be copied by hand. */
export async function copy(text: string, what: string) {
  try {
    await navigator.clipboard.writeText(text);
    notify(`${what} is on the clipboard.`);
  } catch {
    const dialog = byId("copy") as HTMLDialogElement;
    const field = byId("copy-text") as HTMLTextAreaElement;
    field.value = text;
    dialog.showModal();
    field.select();
  }
}
