// The field for the answer to one exercise. Whenever typing pauses, the answer is marked, and the field shows its
// score above the text and the feedback below it.
import type { Extension } from "@codemirror/state";
import { EditorView, placeholder } from "@codemirror/view";
import type { Abandoned, Blank, Failure, Grade, Work } from "../core/protocol";
import { read } from "../core/reader";
import { button, element } from "../dom";
import type { Child } from "../dom";
import { fieldState } from "../editing/field";
import { failure } from "../figures/failure";
import { explanation, notes, workTree } from "../figures/work";
import { points, remarks } from "./grade";
import type { Outcome } from "./grade";
import { lineOf, margin, showMarks } from "./margin";

/** How long typing has to pause before the answer is marked. */
const PAUSE_MILLISECONDS = 250;

/** What a field needs from the sheet that it is on. */
export interface SheetConnection {
  mark: (answer: string, signal: AbortSignal) => Promise<Grade>;
  /** Keeps the text of the field in the browser's storage. */
  storage: Extension;
  onOutcome: (outcome: Outcome) => void;
  /** Is aborted when the sheet is left. */
  closed: AbortSignal;
}

export class AnswerField {
  readonly node: HTMLElement;
  private readonly view: EditorView;
  private readonly standing = element("span.standing", { role: "status" });
  private readonly feedback = element("div.feedback");
  /** Stops the marking of the text as it is now, even if that has not begun. Each change makes a new one. */
  private stopper = new AbortController();
  private timer = 0;

  constructor(
    private readonly blank: Blank,
    private readonly sheet: SheetConnection,
  ) {
    const state = fieldState({
      name: `Answer ${blank.name}`,
      text: blank.answer,
      language: () => blank.language,
      complete: (before) => read({ kind: "complete", before }),
      onChange: () => {
        this.markAfterPause();
      },
      extensions: [sheet.storage, margin(), placeholder("Your answer")],
    });
    this.view = new EditorView({ state });
    const stop = button("Stop", () => {
      this.stopper.abort();
    });
    const header = element("header", {}, element("span", {}, blank.name), stop, this.standing);
    this.node = element("section.blank", {}, header, this.view.dom, this.feedback);
    sheet.closed.addEventListener("abort", () => {
      this.view.destroy();
    });
    void this.markNow();
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  private markAfterPause() {
    const outdated = this.stopper;
    this.stopper = new AbortController();
    outdated.abort();
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.markNow(), PAUSE_MILLISECONDS);
  }

  private async markNow() {
    const { stopper } = this;
    // If the text has changed in the meantime, the result is dropped, and a later marking takes over.
    const isOutdated = () => stopper !== this.stopper;
    this.node.ariaBusy = "true";
    try {
      const grade = await this.sheet.mark(this.text, AbortSignal.any([stopper.signal, this.sheet.closed]));
      if (isOutdated()) return;
      this.showGrade(grade);
    } catch (error) {
      if (isOutdated()) return;
      this.showFailure((error as Abandoned).failure);
    }
    this.node.ariaBusy = "false";
  }

  private showGrade(grade: Grade) {
    showMarks(this.view, grade.work);
    const feedback: Child[] = [];
    if (grade.work) feedback.push(...this.feedbackOn(grade.work));
    else if (grade.standing !== "missing") feedback.push(element("pre", {}, grade.feedback));
    this.showOutcome(grade, [...feedback, ...remarks(grade)]);
  }

  private showFailure(cause: Failure) {
    showMarks(this.view, null);
    this.showOutcome({ standing: "open", score: 0 }, [failure(cause)]);
  }

  private feedbackOn(work: Work): Child[] {
    const explanations = work.entries.map((entry) =>
      explanation(entry, `line ${String(lineOf(entry, this.view).number)}, `),
    );
    // The header of the field says "right" already.
    const otherNotes = work.notes.filter((note) => note !== "right");
    return [...explanations, ...notes(otherNotes), workTree(work)];
  }

  private showOutcome({ standing, score }: Outcome, feedback: Child[]) {
    const word = standing === "missing" ? "no answer" : standing;
    this.standing.className = `standing ${standing}`;
    this.standing.textContent = `${word}, ${points(score, this.blank.points)}`;
    this.feedback.replaceChildren(element("div", {}, feedback));
    this.sheet.onOutcome({ standing, score });
  }
}
