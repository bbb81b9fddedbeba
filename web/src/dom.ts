// Small helpers for making elements. None of them takes HTML, so no text from a user can become markup.

/** `null`, `undefined` and `false` are left out, so that `condition && element(…)` can stand among the children. */
export type Child = Node | string | null | undefined | false;

/** `tag` may have classes, as in `div.trace`. A string among the children is always text. */
export function element(
  tag: string,
  attributes: Record<string, string> = {},
  ...children: (Child | readonly Child[])[]
): HTMLElement {
  const [name = "div", ...classes] = tag.split(".");
  const node = document.createElement(name);
  if (classes.length > 0) node.className = classes.join(" ");
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  for (const child of children.flat()) if (child) node.append(child);
  return node;
}

export function button(
  label: Child,
  action: (button: HTMLElement) => unknown,
  attributes: Record<string, string> = {},
): HTMLElement {
  const node = element("button", { type: "button", ...attributes }, label);
  node.onclick = () => action(node);
  return node;
}

export function byId(id: string): HTMLElement {
  const node = document.getElementById(id);
  if (!node) throw new Error(`the page has no #${id}`);
  return node;
}

/** A sentence of the core, in which backquotes enclose code. */
export function sentence(text: string): Child[] {
  return text.split("`").map((part, index) => (index % 2 === 1 ? element("code", {}, part) : part));
}

export function download(name: string, text: string) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}
