import { announce } from "../status";
import { nextMessage } from "./messaging";
import type { Question, SolverAnswer } from "./protocol";
import type { Start } from "./solver-worker";

/** Only the end of its worker stops Z3, so it is often started again. */
let module: WebAssembly.Module | undefined;
/** Those that have Z3 loaded, and are not in use. */
const idle: Worker[] = [];
/** Work is marked again at each key, mostly with the same questions. */
const known = new Map<string, SolverAnswer>();

async function load(signal: AbortSignal): Promise<Worker> {
  const worker = new Worker(new URL("./solver-worker.ts", import.meta.url), { type: "classic" });
  worker.postMessage({
    folder: new URL(`${__SOLVER_FOLDER__}/`, document.baseURI).href,
    module,
  } satisfies Start);
  module = await announce("Loading the solver Z3…", nextMessage<WebAssembly.Module>(worker, signal));
  return worker;
}

/** Fails only if `signal` is aborted. */
export async function solve({ script, seconds }: Question, signal: AbortSignal): Promise<SolverAnswer> {
  const key = `${String(seconds)} ${script}`;
  let [answer, deadline] = [known.get(key), undefined as AbortSignal | undefined];
  if (answer) return answer;
  try {
    const worker = idle.pop() ?? (await load(signal));
    deadline = AbortSignal.timeout(seconds * 1000);
    worker.postMessage(script);
    const printed = nextMessage<string>(worker, AbortSignal.any([signal, deadline]));
    answer = { kind: "printed", text: await announce("Asking Z3…", printed) };
    idle.push(worker);
  } catch (error) {
    signal.throwIfAborted();
    if (!deadline?.aborted) return { kind: "failed", reason: (error as Error).message };
    answer = { kind: "timed-out" };
  }
  known.set(key, answer);
  return answer;
}
