// Sends requests to the core, which runs in a worker so that the page stays responsive and Stop can end it.
//
// A request either gets its response or changes nothing. To make that so, the page keeps an image of the worker's
// memory, and a journal of the requests since that image was taken. After a Stop or a crash, a worker starts from the
// image and does the journal again.
import { nextMessage } from "./messaging";
import { compiled, workerScript } from "./module";
import { Abandoned } from "./protocol";
import type { Kind, Request, Response, SolverAnswer } from "./protocol";
import { solve } from "./solver";
import type { Message, Order, Report } from "./worker";

export class Core {
  /** A worker that is waiting for a message. */
  private idleWorker: Worker | undefined;
  /** The last request did not get its response, so the worker's memory cannot be trusted. */
  private needsRestoring = true;
  private image: ArrayBuffer | undefined;
  private journal: Order[] = [];
  private queue: Promise<unknown> = Promise.resolve();

  /** The requests to a `stateless` core do not depend on each other, so it keeps neither image nor journal. */
  constructor(private readonly mode: "stateful" | "stateless") {}

  /** Requests are answered in order. The only error that this throws is `Abandoned`. */
  ask<K extends Kind>(request: Request<K>, signal = new AbortController().signal): Promise<Response<K>> {
    const response = this.queue
      .then(() => this.exchange(request, signal))
      .catch((error: unknown) => {
        throw asAbandoned(error, signal);
      });
    this.queue = response.catch(() => undefined);
    return response;
  }

  /** Goes back to the state at the start, once the requests so far have ended. */
  forget() {
    this.queue = this.queue.then(() => {
      this.needsRestoring = true;
      this.image = undefined;
      this.journal = [];
    });
  }

  /** The core cannot wait for Z3. So the request is sent again and again, each time with one more of Z3's answers. */
  private async exchange<K extends Kind>(request: Request<K>, signal: AbortSignal): Promise<Response<K>> {
    const solved: SolverAnswer[] = [];
    for (;;) {
      signal.throwIfAborted();
      const report = await this.send({ request, solved }, signal);
      switch (report.kind) {
        case "abandoned":
          throw new Abandoned(report.failure);
        case "question":
          solved.push(await solve(report.question, signal));
          break;
        case "response":
          this.remember({ request, solved }, report.image);
          return report.response as Response<K>;
      }
    }
  }

  /** Takes note of an order that has succeeded. A new image includes it, and all that is in the journal. */
  private remember(order: Order, image: ArrayBuffer | undefined) {
    this.needsRestoring = false;
    if (image) {
      this.image = image;
      this.journal = [];
    } else if (this.mode === "stateful") {
      this.journal.push(order);
    }
  }

  private async send(order: Order, signal: AbortSignal): Promise<Report> {
    const module = await compiled;
    const restoration = this.needsRestoring
      ? { module, image: this.image, journal: this.journal }
      : undefined;
    const worker = this.idleWorker ?? new Worker(await workerScript, { type: "module" });
    // If no report comes, the worker has been ended, and these two stay as they are set here.
    this.idleWorker = undefined;
    this.needsRestoring = true;
    worker.postMessage({ ...order, restoration, wantsImage: this.mode === "stateful" } satisfies Message);
    const report = await nextMessage<Report>(worker, signal);
    this.idleWorker = worker;
    return report;
  }
}

function asAbandoned(error: unknown, signal: AbortSignal): Abandoned {
  if (error instanceof Abandoned) return error;
  if (signal.aborted) return Abandoned.because("interrupted", "stopped; nothing was changed");
  return Abandoned.because("io", `oolam cannot run: ${String(error)}`, "reload the page");
}
