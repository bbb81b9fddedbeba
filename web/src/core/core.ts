import { nextMessage } from "./messaging";
import { compiled, workerScript } from "./module";
import { Abandoned } from "./protocol";
import type { Kind, Request, Response, SolverAnswer } from "./protocol";
import { solve } from "./solver";
import type { Message, Order, Report } from "./worker";

/**
 * The core in a worker. A request either has its response or changes nothing: after a Stop or a crash, the worker
 * goes back to the last image of its memory, and the requests since then are done again.
 */
export class Core {
  private worker: Worker | undefined;
  private isSpoilt = true;
  private image: ArrayBuffer | undefined;
  private journal: Order[] = [];
  private queue: Promise<unknown> = Promise.resolve();

  /** Where no request depends on an earlier one, there is no state to go back to. */
  constructor(private readonly state: "kept" | "none") {}

  /** Fails with `Abandoned` only. */
  ask<K extends Kind>(request: Request<K>, signal = new AbortController().signal): Promise<Response<K>> {
    const response = this.queue.then(() => this.exchange(request, signal));
    this.queue = response.catch(() => undefined);
    return response;
  }

  /** Goes back to the start, once the requests so far have ended. */
  forget() {
    this.queue = this.queue.then(() => {
      [this.isSpoilt, this.image, this.journal] = [true, undefined, []];
    });
  }

  private async exchange<K extends Kind>(request: Request<K>, signal: AbortSignal): Promise<Response<K>> {
    const solved: SolverAnswer[] = [];
    try {
      for (;;) {
        signal.throwIfAborted();
        const report = await this.send({ request, solved }, signal);
        if (report.kind === "abandoned") throw new Abandoned(report.failure);
        if (report.kind === "question") {
          solved.push(await solve(report.question, signal));
          continue;
        }
        this.isSpoilt = false;
        if (report.image) [this.image, this.journal] = [report.image, []];
        else if (this.state === "kept") this.journal.push({ request, solved });
        return report.response as Response<K>;
      }
    } catch (error) {
      if (error instanceof Abandoned) throw error;
      if (signal.aborted) throw Abandoned.because("interrupted", "stopped; nothing was changed");
      throw Abandoned.because("io", `oolam cannot run: ${String(error)}`, "reload the page");
    }
  }

  private async send(order: Order, signal: AbortSignal): Promise<Report> {
    const module = await compiled;
    const restoration = this.isSpoilt ? { module, image: this.image, journal: this.journal } : undefined;
    const worker = this.worker ?? new Worker(await workerScript, { type: "module" });
    [this.worker, this.isSpoilt] = [undefined, true];
    worker.postMessage({ ...order, restoration, wantsImage: this.state === "kept" } satisfies Message);
    const report = await nextMessage<Report>(worker, signal);
    this.worker = worker;
    return report;
  }
}
