import MarkdownIt from "markdown-it";
import { element } from "../dom";

// No raw HTML, and no image, which would ask another host.
export const markdown = new MarkdownIt({ html: false }).disable("image");

export function prose(text: string): HTMLElement {
  const node = element("div.prose");
  node.innerHTML = markdown.render(text);
  for (const link of node.querySelectorAll("a")) Object.assign(link, { target: "_blank", rel: "noreferrer" });
  return node;
}
