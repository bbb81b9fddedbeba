import { Core } from "../core/core";
import type { Abandoned, Answer, Completion, Progress } from "../core/protocol";
import { readerIsReady } from "../core/reader";
import { download } from "../dom";
import { FIRST_SESSION, storedTurns } from "./turns";
import type { Input, Turn } from "./turns";

export interface Observer {
  /** An input starts to run. What this returns gets its answers. */
  begin: (input: Input, language: string) => (answer: Answer) => void;
  clear: () => void;
  change: () => void;
}

/** Runs inputs one after the other, and keeps them so that a reload can run them again. */
export class Session {
  language = "auto";
  awaiting: Progress["awaiting"] = "phrase";
  private readonly core = new Core("kept");
  /** Which of the tab's sessions is open. */
  private number: number | undefined;
  private turns: Turn[] = [];
  private queue: Promise<unknown> = readerIsReady;
  private waiting = 0;
  private running = new AbortController();

  constructor(private readonly observer: Observer) {}

  get isBusy(): boolean {
    return this.waiting > 0;
  }

  /** Those that have come to their end. */
  get inputs(): readonly Input[] {
    return this.turns.filter((turn) => turn.isFinished);
  }

  run(input: Input): Promise<Answer[]> {
    const turn = { ...input, isReply: this.awaiting !== "phrase", phrases: 0, isFinished: false };
    this.turns.push(turn);
    this.store();
    return this.enqueue((signal) => this.play(turn, signal, false));
  }

  /** Leaves the session that is open, and runs what has run in another. A phrase that never came to its end is left out. */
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
    for (const turn of turns) void this.enqueue((signal) => this.play(turn, signal, true));
  }

  /** Stops the phrase that is running, and those that wait. */
  stop() {
    this.running.abort();
    this.running = new AbortController();
  }

  /** As Ctrl-C at the prompt. */
  async leaveDialogue() {
    if (this.awaiting !== "phrase") await this.run({ text: "quit", isFile: false });
  }

  async complete(before: string): Promise<Completion | undefined> {
    return this.isBusy ? undefined : this.core.ask({ kind: "complete", before }).catch(() => undefined);
  }

  private store() {
    storedTurns(this.number ?? FIRST_SESSION).value = this.turns;
  }

  private enqueue<T>(work: (signal: AbortSignal) => T | Promise<T>): Promise<T> {
    const { signal } = this.running;
    const count = (change: number) => {
      this.waiting += change;
      this.observer.change();
    };
    count(1);
    const done = this.queue.then(() => work(signal));
    this.queue = done.catch(reportError).then(() => {
      count(-1);
    });
    return done;
  }

  private async play(turn: Turn, signal: AbortSignal, isReplay: boolean): Promise<Answer[]> {
    const [show, answers] = [this.observer.begin(turn, this.language), [] as Answer[]];
    const take = (progress: Progress) => {
      ({ language: this.language, awaiting: this.awaiting } = progress);
      for (const { name, text } of isReplay ? [] : progress.downloads) download(name, text);
      answers.push(...progress.answers);
      progress.answers.forEach(show);
      return progress.isFinished;
    };
    try {
      const { text, isFile } = turn;
      let isFinished = take(await this.core.ask({ kind: "begin", text, isFile, width: textWidth() }, signal));
      for (let phrases = 1; !isFinished; phrases++) {
        if (isReplay && !turn.isFinished && phrases > turn.phrases) {
          show({
            content: null,
            warnings: [],
            remarks: ["This never came to its end, so it was not run again."],
            error: null,
          });
          break;
        }
        isFinished = take(await this.core.ask({ kind: "next" }, signal));
        if (isReplay) continue;
        Object.assign(turn, { phrases, isFinished });
        this.store();
      }
    } catch (error) {
      const stopped = { content: null, warnings: [], remarks: [], error: (error as Abandoned).failure };
      answers.push(stopped);
      show(stopped);
    }
    return answers;
  }
}

/** How many characters of plain text fit a line. */
function textWidth(): number {
  return Math.max(36, Math.min(80, Math.floor((innerWidth - 48) / 8.5)));
}
