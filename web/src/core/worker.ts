// Holds one instance of the core, away from the page, so that it can be stopped.
import { Instance } from "./instance";
import { Abandoned } from "./protocol";
import type { Failure, Question, Request, Response, SolverAnswer } from "./protocol";

export interface Order {
  request: Request;
  /** What the solver has said so far for this request, in order. */
  solved: SolverAnswer[];
}

export interface Restoration {
  module: WebAssembly.Module;
  image: ArrayBuffer | undefined;
  journal: Order[];
}

export interface Message extends Order {
  restoration: Restoration | undefined;
  wantsImage: boolean;
}

export type Report =
  | { kind: "response"; response: Response; image: ArrayBuffer | undefined }
  | { kind: "abandoned"; failure: Failure }
  | { kind: "question"; question: Question };

/** Once this much work would have to be done again after a Stop, the page gets a new image. */
const MILLISECONDS_PER_IMAGE = 100;
const RUNAWAY_BYTES = 128 << 20;

/** The solver cannot be waited for, so the request is dropped, and asked again with the answer. */
class Unsolved extends Error {
  constructor(readonly question: Question) {
    super("the solver has to be asked");
  }
}

let instance: Instance;
let solved: SolverAnswer[] = [];
let unsaved = 0;

function solve(question: Question): SolverAnswer {
  const answer = solved.shift();
  if (!answer) throw new Unsolved(question);
  return answer;
}

function obey(order: Order): Response {
  const start = performance.now();
  solved = order.solved;
  const response = instance.ask(order.request);
  unsaved += performance.now() - start;
  return response;
}

async function serve({ restoration, wantsImage, ...order }: Message): Promise<Report> {
  try {
    if (restoration) {
      instance = await Instance.create(restoration.module, solve, restoration.image);
      unsaved = 0;
      restoration.journal.forEach(obey);
    }
    const response = obey(order);
    const failure = typeof response === "object" && "answers" in response && response.answers[0]?.error;
    // Memory never shrinks, so what a runaway phrase has taken is given back by returning to the last image.
    if (failure && instance.bytes > RUNAWAY_BYTES && failure.kind === "limit") throw new Abandoned(failure);
    if (!wantsImage || unsaved < MILLISECONDS_PER_IMAGE)
      return { kind: "response", response, image: undefined };
    unsaved = 0;
    return { kind: "response", response, image: instance.image() };
  } catch (error) {
    if (error instanceof Unsolved) return { kind: "question", question: error.question };
    const { failure } = error instanceof Abandoned ? error : Abandoned.because("internal", String(error));
    return { kind: "abandoned", failure };
  }
}

self.onmessage = async ({ data }: MessageEvent<Message>) => {
  const report = await serve(data);
  self.postMessage(report, { transfer: report.kind === "response" && report.image ? [report.image] : [] });
};
