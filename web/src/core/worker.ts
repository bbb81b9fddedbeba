// The worker that holds an instance of the core. `core.ts` sends it a `Message`, and gets a `Report` back.
import { Instance } from "./instance";
import { Abandoned } from "./protocol";
import type { Failure, Question, Request, Response, SolverAnswer } from "./protocol";

/** A request, with all that is needed to do it again in the same way. */
export interface Order {
  request: Request;
  /** What the solver has said so far for this request, in order. */
  solved: SolverAnswer[];
}

/** How to get back to the last good state: start from the image, if there is one, and do the journal again. */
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
/** An instance that is larger than this when a phrase meets a limit is given up. */
const RUNAWAY_BYTES = 128 << 20;

/** The core cannot wait for the solver. So this ends the request, and the page sends it again with the answer. */
class Unsolved extends Error {
  constructor(readonly question: Question) {
    super("the solver has to be asked");
  }
}

let instance: Instance;
/** Those of the current order that the core has not asked for yet. */
let solverAnswers: SolverAnswer[] = [];
let millisecondsSinceImage = 0;

function solve(question: Question): SolverAnswer {
  const answer = solverAnswers.shift();
  if (!answer) throw new Unsolved(question);
  return answer;
}

function carryOut(order: Order): Response {
  const start = performance.now();
  solverAnswers = order.solved;
  const response = instance.ask(order.request);
  millisecondsSinceImage += performance.now() - start;
  return response;
}

async function restore({ module, image, journal }: Restoration) {
  instance = await Instance.create(module, solve, image);
  millisecondsSinceImage = 0;
  for (const order of journal) carryOut(order);
}

/** Memory never shrinks. So what a runaway phrase has taken is given back by returning to the last image. */
function abandonIfRunaway(response: Response) {
  const isProgress = typeof response === "object" && "answers" in response;
  if (!isProgress) return;
  const failure = response.answers[0]?.error;
  if (failure?.kind === "limit" && instance.bytes > RUNAWAY_BYTES) throw new Abandoned(failure);
}

function imageIfDue(): ArrayBuffer | undefined {
  if (millisecondsSinceImage < MILLISECONDS_PER_IMAGE) return undefined;
  millisecondsSinceImage = 0;
  return instance.image();
}

async function serve({ restoration, wantsImage, ...order }: Message): Promise<Report> {
  try {
    if (restoration) await restore(restoration);
    const response = carryOut(order);
    abandonIfRunaway(response);
    return { kind: "response", response, image: wantsImage ? imageIfDue() : undefined };
  } catch (error) {
    if (error instanceof Unsolved) return { kind: "question", question: error.question };
    const abandoned = error instanceof Abandoned ? error : Abandoned.because("internal", String(error));
    return { kind: "abandoned", failure: abandoned.failure };
  }
}

self.onmessage = async ({ data }: MessageEvent<Message>) => {
  const report = await serve(data);
  // An image is large, so it is moved to the page and not copied.
  const transfer = report.kind === "response" && report.image ? [report.image] : [];
  self.postMessage(report, { transfer });
};
