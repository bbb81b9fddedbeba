// Tells whether two sheets are editions of one. A file's name is no proof: a corrected sheet often has a new one, and
// each week's may be `sheet.md`. Nor are the names of exercises, since many sheets have a `steps` and a `tree`.
import type { Entry } from "./entry";
import { markdown } from "./prose";

/**
 * An `edition` is the same sheet, perhaps corrected: it has the same title, or at least half of the exercises that the
 * two share ask the same. A `namesake` has only the same file name, or the same names for its exercises.
 */
export type Kinship = "edition" | "namesake" | "none";

interface Outline {
  /** The first heading. */
  title: string | undefined;
  /** What each exercise asks, by its name. */
  questions: Map<string, string>;
}

function outlineOf(entry: Entry): Outline {
  const text = entry.origin?.kind === "file" ? entry.origin.text : entry.handout;
  const tokens = markdown.parse(text, {});
  const heading = tokens.findIndex((token) => token.type === "heading_open");
  const questions = new Map<string, string>();
  for (const { info, content } of tokens) {
    const [kind, name] = info.trim().split(/\s+/);
    if (kind?.toLowerCase() === "exercise" && name !== undefined) questions.set(name, content.trim());
  }
  return { title: heading < 0 ? undefined : tokens[heading + 1]?.content, questions };
}

/** The file's name without its extension, and without the number that a second download gets, as in `sheet (1).md`. */
function stemOf(entry: Entry): string {
  return entry.fileName.replace(/( ?\(\d+\))?(\.(md|markdown|txt))+$/i, "");
}

/** Leaves out a remark, as in `Sheet 4 (corrected)`, but no number, as in `Semantics (Sheet 4)`. */
function plainTitle(title: string): string {
  return title.replace(/\s*\([^()\d]*\)$/, "").toLowerCase();
}

export function kinship(opened: Entry, other: Entry): Kinship {
  const openedOutline = outlineOf(opened);
  const otherOutline = outlineOf(other);
  const hasSameStem = stemOf(opened) === stemOf(other);
  const hasSameTitle =
    plainTitle(openedOutline.title ?? stemOf(opened)) === plainTitle(otherOutline.title ?? stemOf(other));
  const shared = other.exercises.filter((exercise) => opened.has(exercise));
  if (shared.length === 0) return hasSameTitle && hasSameStem ? "edition" : "none";

  const unchanged = shared.filter(
    (name) => openedOutline.questions.get(name) === otherOutline.questions.get(name),
  );
  if (hasSameTitle || 2 * unchanged.length >= shared.length) return "edition";
  const hasSameExercises = other.form.blanks.length === shared.length;
  return hasSameExercises || hasSameStem ? "namesake" : "none";
}
