// A link can hold a text to run, as in `https://example.org/oolam/#run=1%2B2`. This reads and writes that part.
import type { Input } from "./turns";

const PREFIX = "#run=";

/** Decodes a row of escapes, such as `%CE%BB`, as UTF-8. */
function decodeEscapes(escapes: string): string {
  const pairsOfDigits = escapes.slice(1).split("%");
  const bytes = Uint8Array.from(pairsOfDigits, (digits) => parseInt(digits, 16));
  return new TextDecoder().decode(bytes);
}

/** A link that was written by hand may have a bare `%`, which `decodeURIComponent` would refuse. */
export function linkedText(hash: string): string | undefined {
  if (!hash.startsWith(PREFIX)) return undefined;
  return hash.slice(PREFIX.length).replace(/(%[0-9a-f]{2})+/gi, decodeEscapes);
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
  return PREFIX + escaped;
}
