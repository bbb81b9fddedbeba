// Runs inputs in the core, one after the other. It stores them, so that after a reload it can run them again and so
// get back to the same state. It draws nothing: that is up to its observer.
import { Core } from "../core/core";
import type { Abandoned, Answer, Awaiting, Completion, Progress } from "../core/protocol";
import { readerIsReady } from "../core/reader";
import { download } from "../dom";
import { FIRST_SESSION, storedTurns } from "./turns";
import type { Input, Turn } from "./turns";

export interface Observer {
  /** An input starts to run. The function that this returns is called with each of its answers. */
  begin: (input: Input, language: string) => (answer: Answer) => void;
  /** Another session is being opened. */
  clear: () => void;
  /** `isBusy`, `language` or `awaiting` may have changed. */
  change: () => void;
}

/** A replay offers no downloads, and goes only as far as the first run got. */
type RunKind = "first-run" | "replay";

const EMPTY_ANSWER: Answer = { content: null, warnings: [], remarks: [], error: null };
const NOT_REPLAYED = "This never came to its end, so it was not run again.";

export class Session {
  language = "auto";
  awaiting: Awaiting = "phrase";
  private readonly core = new Core("stateful");
  /** Which of the tab's sessions is open. */
  private number: number | undefined;
  private turns: Turn[] = [];
  private queue: Promise<unknown> = readerIsReady;
  private jobsInQueue = 0;
  /** Stops all the jobs that are in the queue now. */
  private stopper = new AbortController();

  constructor(private readonly observer: Observer) {}

  get isBusy(): boolean {
    return this.jobsInQueue > 0;
  }

  /** The inputs that have run to their end. */
  get inputs(): readonly Input[] {
    return this.turns.filter((turn) => turn.isFinished);
  }

  run(input: Input): Promise<Answer[]> {
    const turn = { ...input, isReply: this.awaiting !== "phrase", phrases: 0, isFinished: false };
    this.turns.push(turn);
    this.store();
    return this.enqueue((signal) => this.runTurn(turn, "first-run", signal));
  }

  /** Leaves the session that is open, and replays the stored inputs of another. */
  open(number: number) {
    const turns = storedTurns(number).value;
    const isOpen = number === this.number && JSON.stringify(turns) === JSON.stringify(this.turns);
    if (isOpen) return;
    this.stop();
    this.number = number;
    this.turns = turns;
    this.awaiting = "phrase";
    void this.enqueue(() => {
      this.core.forget();
      this.language = "auto";
      this.awaiting = "phrase";
      this.observer.clear();
    });
    for (const turn of turns) void this.enqueue((signal) => this.runTurn(turn, "replay", signal));
  }

  /** Stops the phrase that is running, and those that wait. */
  stop() {
    this.stopper.abort();
    this.stopper = new AbortController();
  }

  /** Ends a quiz, as Ctrl-C does in the terminal. */
  async leaveDialogue() {
    if (this.awaiting !== "phrase") await this.run({ text: "quit", isFile: false });
  }

  async complete(before: string): Promise<Completion | undefined> {
    if (this.isBusy) return undefined;
    return this.core.ask({ kind: "complete", before }).catch(() => undefined);
  }

  private store() {
    storedTurns(this.number ?? FIRST_SESSION).value = this.turns;
  }

  private enqueue<T>(job: (signal: AbortSignal) => T | Promise<T>): Promise<T> {
    const { signal } = this.stopper;
    this.jobsInQueue++;
    this.observer.change();
    const done = this.queue.then(() => job(signal));
    this.queue = done.catch(reportError).then(() => {
      this.jobsInQueue--;
      this.observer.change();
    });
    return done;
  }

  /** Shows the answers as they come, and also returns them. A Stop or a crash is the last answer. */
  private async runTurn(turn: Turn, kind: RunKind, signal: AbortSignal): Promise<Answer[]> {
    const show = this.observer.begin(turn, this.language);
    const answers: Answer[] = [];
    const onAnswer = (answer: Answer) => {
      answers.push(answer);
      show(answer);
    };
    try {
      await this.runPhrases(turn, kind, onAnswer, signal);
    } catch (error) {
      onAnswer({ ...EMPTY_ANSWER, error: (error as Abandoned).failure });
    }
    return answers;
  }

  private async runPhrases(
    turn: Turn,
    kind: RunKind,
    onAnswer: (answer: Answer) => void,
    signal: AbortSignal,
  ) {
    const { text, isFile } = turn;
    let progress = await this.core.ask({ kind: "begin", text, isFile, width: textWidth() }, signal);
    this.takeIn(progress, kind, onAnswer);
    for (let phrase = 1; !progress.isFinished; phrase++) {
      // A phrase that was stopped, or was running at the reload, may well run for ever.
      if (kind === "replay" && !turn.isFinished && phrase > turn.phrases) {
        onAnswer({ ...EMPTY_ANSWER, remarks: [NOT_REPLAYED] });
        return;
      }
      progress = await this.core.ask({ kind: "next" }, signal);
      this.takeIn(progress, kind, onAnswer);
      if (kind === "first-run") {
        turn.phrases = phrase;
        turn.isFinished = progress.isFinished;
        this.store();
      }
    }
  }

  private takeIn(progress: Progress, kind: RunKind, onAnswer: (answer: Answer) => void) {
    this.language = progress.language;
    this.awaiting = progress.awaiting;
    if (kind === "first-run") {
      for (const { name, text } of progress.downloads) download(name, text);
    }
    for (const answer of progress.answers) onAnswer(answer);
  }
}

/** How many characters of plain text fit a line, between 36 and 80. */
function textWidth(): number {
  const marginPixels = 48;
  const pixelsPerCharacter = 8.5;
  const characters = Math.floor((innerWidth - marginPixels) / pixelsPerCharacter);
  return Math.max(36, Math.min(80, characters));
}
