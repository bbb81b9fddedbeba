import { RangeSet, StateEffect, StateField } from "@codemirror/state";
import type { Extension } from "@codemirror/state";
import { EditorView, GutterMarker, gutter, placeholder } from "@codemirror/view";
import type { Abandoned, Blank, Grade, Verdict, Work } from "../core/protocol";
import { read } from "../core/reader";
import { button, element } from "../dom";
import type { Child } from "../dom";
import { fieldState } from "../editing/field";
import { slips, underline } from "../editing/underlines";
import { failure } from "../figures/failure";
import { explanation, notes, sign, workTree } from "../figures/work";
import { points, remarks } from "./grade";
import type { Outcome } from "./grade";

/** How long typing has to pause before the answer is marked. */
const PAUSE_MILLISECONDS = 250;

export interface Examiner {
  mark: (answer: string, signal: AbortSignal) => Promise<Grade>;
  /** Stores what is typed. */
  keeper: Extension;
  onOutcome: (outcome: Outcome) => void;
}

export interface AnswerField {
  node: HTMLElement;
  text: () => string;
}

class Sign extends GutterMarker {
  constructor(private readonly verdict: Verdict) {
    super();
  }

  override toDOM = () => sign(this.verdict);
}

const setSigns = StateEffect.define<RangeSet<Sign>>();
const signs = StateField.define<RangeSet<Sign>>({
  create: () => RangeSet.empty as RangeSet<Sign>,
  update: (old, { effects, changes }) =>
    effects.find((effect) => effect.is(setSigns))?.value ?? old.map(changes),
});

/** Puts the marks into the editor, and returns what stands below it. */
function showWork(view: EditorView, work: Work | null): Child[] {
  const { doc } = view.state;
  const entries = (work?.entries ?? []).map((entry) => ({
    entry,
    line: doc.lineAt(Math.min(entry.extent[0], doc.length)),
  }));
  view.dispatch({
    effects: setSigns.of(
      RangeSet.of(entries.map(({ entry, line }) => new Sign(entry.verdict).range(line.from))),
    ),
  });
  underline(view, work ? slips(work) : []);
  const explanations = entries.map(({ entry, line }) => explanation(entry, `line ${String(line.number)}, `));
  return work
    ? [...explanations, ...notes(work.notes.filter((note) => note !== "right")), workTree(work)]
    : [];
}

export function answerField(
  blank: Blank,
  { mark, keeper, onOutcome }: Examiner,
  closed: AbortSignal,
): AnswerField {
  const [standing, feedback] = [element("span.standing", { role: "status" }), element("div.feedback")];
  let [marking, timer] = [new AbortController(), 0];
  const stop = button("Stop", () => {
    marking.abort();
  });
  const conclude = (word: Grade["standing"], score: number, parts: Child[]) => {
    standing.className = `standing ${word}`;
    standing.textContent = `${word === "missing" ? "no answer" : word}, ${points(score, blank.points)}`;
    feedback.replaceChildren(element("div", {}, parts));
    onOutcome({ standing: word, score });
  };
  const markNow = async () => {
    // Each change makes a new one, so a Stop in the pause before this marking counts too.
    const own = marking;
    node.ariaBusy = "true";
    try {
      const grade = await mark(view.state.doc.toString(), AbortSignal.any([own.signal, closed]));
      if (own !== marking) return;
      conclude(grade.standing, grade.score, [
        ...showWork(view, grade.work),
        !grade.work && grade.standing !== "missing" && element("pre", {}, grade.feedback),
        ...remarks(grade),
      ]);
    } catch (error) {
      if (own !== marking) return;
      conclude("open", 0, [...showWork(view, null), failure((error as Abandoned).failure)]);
    }
    node.ariaBusy = "false";
  };
  const state = fieldState({
    name: `Answer ${blank.name}`,
    text: blank.answer,
    language: () => blank.language,
    complete: (before) => read({ kind: "complete", before }),
    onChange() {
      const stale = marking;
      marking = new AbortController();
      stale.abort();
      clearTimeout(timer);
      timer = window.setTimeout(() => void markNow(), PAUSE_MILLISECONDS);
    },
    extensions: [
      keeper,
      signs,
      gutter({ class: "signs", markers: (own) => own.state.field(signs) }),
      placeholder("Your answer"),
    ],
  });
  const view = new EditorView({ state });
  const node = element(
    "section.blank",
    {},
    element("header", {}, element("span", {}, blank.name), stop, standing),
    view.dom,
    feedback,
  );
  closed.addEventListener("abort", () => {
    view.destroy();
  });
  void markNow();
  return { node, text: () => view.state.doc.toString() };
}
