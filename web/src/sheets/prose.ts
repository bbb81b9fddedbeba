// Renders the Markdown between the exercises of a sheet.
import MarkdownIt from "markdown-it";
import { element } from "../dom";

// A sheet may come from anyone. So it gets no raw HTML, and no image, which would be fetched from another host.
export const markdown = new MarkdownIt({ html: false }).disable("image");

export function prose(text: string): HTMLElement {
  const node = element("div.prose");
  node.innerHTML = markdown.render(text);
  for (const link of node.querySelectorAll("a")) Object.assign(link, { target: "_blank", rel: "noreferrer" });
  return node;
}
