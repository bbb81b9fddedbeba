// Answers that are kept although they are not in a field: other versions, and those whose exercise has gone.
import { button, element } from "../dom";
import type { Child } from "../dom";
import { copy } from "../status";
import { isEmpty } from "./entry";
import type { Entry } from "./entry";
import type { Version } from "./kept";

function keptText({ source, text }: Version, action: HTMLElement): HTMLElement {
  const header = element("header", {}, element("span", {}, source), action);
  return element("div.kept", { role: "group", "aria-label": source }, header, element("pre", {}, text));
}

/** Stands below a field, and is hidden while its answer has no other version. */
export function otherVersions(entry: Entry, exercise: string, closed: AbortSignal): HTMLElement {
  const stored = entry.versions(exercise);
  const summary = element("summary");
  const list = element("div");
  const node = element("details.versions", {}, summary, list);
  const use = ({ text }: Version) => {
    entry.replaceAnswer(exercise, text);
    // The button that had the focus is gone.
    node.parentElement?.querySelector<HTMLElement>("[role=textbox]")?.focus();
  };
  const offer = (version: Version) => {
    const action = button("Use this one", () => {
      use(version);
    });
    return keptText(version, action);
  };
  const draw = () => {
    const versions = stored.value;
    node.hidden = versions.length === 0;
    summary.textContent = `Other versions (${String(versions.length)})`;
    list.replaceChildren(...versions.map(offer));
  };
  stored.watch(draw, closed);
  draw();
  return node;
}

function leftoversOf(entry: Entry, exercise: string): Version[] {
  const answer = { source: exercise, text: entry.answer(exercise).value };
  const others = entry.versions(exercise).value;
  const renamed = others.map(({ text }) => ({ source: `${exercise}, another version`, text }));
  return [answer, ...renamed].filter(({ text }) => !isEmpty(text));
}

/** The answers to exercises that the sheet does not have. */
export function leftovers(entry: Entry): Child {
  const gone = entry.exercises.filter((exercise) => !entry.has(exercise));
  const answers = gone.flatMap((exercise) => leftoversOf(entry, exercise));
  if (answers.length === 0) return undefined;
  const offer = (answer: Version) => {
    const action = button("Copy", () => copy(answer.text, "The answer"));
    return keptText(answer, action);
  };
  const heading = entry.flaw ? "Your answers" : "Answers whose exercise has gone from the sheet";
  return element(
    "details.leftovers",
    { open: "" },
    element("summary", {}, `${heading} (${String(answers.length)})`),
    !entry.flaw && element("p.remark", {}, "They are kept here, and are no part of the download."),
    answers.map(offer),
  );
}
