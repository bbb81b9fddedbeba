import type { Input } from "./turns";

const LEAD = "#run=";

/** Decodes what can be, since a link that was written by hand may have a bare `%`. */
export function linkedText(hash: string): string | undefined {
  const decode = (escapes: string) =>
    new TextDecoder().decode(Uint8Array.from(escapes.slice(1).split("%"), (digits) => parseInt(digits, 16)));
  return hash.startsWith(LEAD) ? hash.slice(LEAD.length).replace(/(%[0-9a-f]{2})+/gi, decode) : undefined;
}

/** What follows the address in a link that runs these inputs. */
export function hashOf(inputs: readonly Input[]): string {
  // Without `;;`, an input could be taken for the rest of the one before.
  const separated = inputs.map(({ text, isReply }, index) => (index === 0 || isReply ? text : `;;\n${text}`));
  const text = separated.join("\n").toWellFormed();
  // Mail and Markdown take these signs for the end of a link.
  const escaped = encodeURIComponent(text).replace(
    /[()!*'.]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
  return LEAD + escaped;
}
