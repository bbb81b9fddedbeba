// The sheet that is shown: its prose, a field for each answer, and the total.
import type { Blank, SheetOrigin } from "../core/protocol";
import { byId, download, element } from "../dom";
import { inStepWith } from "../editing/in-step";
import { failure } from "../figures/failure";
import { AnswerField } from "./answer-field";
import type { SheetConnection } from "./answer-field";
import { filledIn, mark } from "./requests";
import type { Entry } from "./entry";
import { total } from "./grade";
import type { Outcome } from "./grade";
import { lastTyped } from "./kept";
import { prose } from "./prose";
import { leftovers, otherVersions } from "./versions";

/** An answer as Markdown, with a fence that is longer than any inside it. */
function answerBlock(exercise: string, answer: string): string {
  let fence = "```";
  while (answer.includes(fence)) fence += "`";
  return `\n${fence}answer ${exercise}\n${answer}\n${fence}\n`;
}

export class Paper {
  private readonly closed = new AbortController();
  private readonly fields = new Map<Blank, AnswerField>();
  private readonly outcomes = new Map<Blank, Outcome>();

  constructor(readonly entry: Entry) {
    const { origin, form, flaw } = entry;
    const exercises = origin ? form.blanks.flatMap((blank) => this.drawExercise(origin, blank)) : [];
    const parts = [flaw && failure(flaw), leftovers(entry), ...exercises, prose(form.ending)];
    byId("sheet").replaceChildren(element("div", {}, parts));
    byId("total").textContent = "";
  }

  close() {
    this.closed.abort();
  }

  async download() {
    download(this.entry.fileName, await this.withAnswers());
  }

  private drawExercise(origin: SheetOrigin, blank: Blank): HTMLElement[] {
    const { entry } = this;
    const stored = entry.answer(blank.name);
    const noteTyping = () => {
      lastTyped(entry.name).value = Date.now();
    };
    const connection: SheetConnection = {
      mark: (answer, signal) => mark(origin, blank.exercise, answer, signal),
      storage: inStepWith(stored, noteTyping),
      onOutcome: (outcome) => {
        this.addToTotal(blank, outcome);
      },
      closed: this.closed.signal,
    };
    const field = new AnswerField({ ...blank, answer: stored.value }, connection);
    field.node.append(otherVersions(entry, blank.name, this.closed.signal));
    this.fields.set(blank, field);
    return [prose(blank.lead), field.node];
  }

  private addToTotal(blank: Blank, outcome: Outcome) {
    // An answer that was being marked when its sheet was left ends as stopped.
    if (this.closed.signal.aborted) return;
    this.outcomes.set(blank, outcome);
    const max = this.entry.form.blanks.reduce((sum, { points }) => sum + points, 0);
    byId("total").textContent = total([...this.outcomes.values()], max);
  }

  /** The sheet as Markdown, with the answers in it. */
  private async withAnswers(): Promise<string> {
    const { entry } = this;
    if (entry.flaw || !entry.origin) {
      // The sheet cannot be filled in, so the answers go at its end. Of two answers to an exercise, the later counts.
      const text = entry.origin?.kind === "file" ? entry.origin.text : "";
      const blocks = entry.answered.map((exercise) => answerBlock(exercise, entry.answer(exercise).value));
      return text + blocks.join("");
    }
    const answers: string[] = [];
    for (const [blank, field] of this.fields) {
      // Storage hears first of another tab's keys. But if it has been cleared, only the field has the answer.
      const stored = entry.answer(blank.name);
      answers[blank.exercise] = stored.exists ? stored.value : field.text;
    }
    return filledIn(entry.origin, answers);
  }
}
