// Puts the core's questions to Z3, which runs in a worker of its own and is loaded when it is first needed.
import { announce } from "../status";
import { nextMessage } from "./messaging";
import { withParts } from "./parts";
import type { Parts } from "./parts";
import type { Question, SolverAnswer } from "./protocol";
import type { Start } from "./solver-worker";

/** Z3, compiled, by the folder of its version. Only ending its worker stops Z3, so it is often started again. */
const modules = new Map<string, WebAssembly.Module>();
/** The workers that have Z3 loaded and are not in use. */
const idleWorkers: Worker[] = [];
/** An answer on a sheet is marked again at each key, mostly with the same questions. */
const knownAnswers = new Map<string, SolverAnswer>();

async function startWorker({ solverWorker, solverFolder }: Parts, signal: AbortSignal): Promise<Worker> {
  const worker = new Worker(solverWorker, { type: "classic" });
  worker.postMessage({
    folder: new URL(`${solverFolder}/`, document.baseURI).href,
    module: modules.get(solverFolder),
  } satisfies Start);
  const module = await announce("Loading the solver Z3…", nextMessage<WebAssembly.Module>(worker, signal));
  modules.set(solverFolder, module);
  return worker;
}

/** The time that it takes to load Z3 does not count towards the seconds of the question. */
async function askZ3({ script, seconds }: Question, signal: AbortSignal): Promise<SolverAnswer> {
  const worker = idleWorkers.pop() ?? (await withParts((parts) => startWorker(parts, signal), signal));
  const deadline = AbortSignal.timeout(seconds * 1000);
  try {
    worker.postMessage(script);
    const text = await announce(
      "Asking Z3…",
      nextMessage<string>(worker, AbortSignal.any([signal, deadline])),
    );
    idleWorkers.push(worker);
    return { kind: "printed", text };
  } catch (error) {
    if (deadline.aborted && !signal.aborted) return { kind: "timed-out" };
    throw error;
  }
}

/** Throws only if `signal` is aborted. */
export async function solve(question: Question, signal: AbortSignal): Promise<SolverAnswer> {
  const key = `${String(question.seconds)} ${question.script}`;
  try {
    const answer = knownAnswers.get(key) ?? (await askZ3(question, signal));
    knownAnswers.set(key, answer);
    return answer;
  } catch (error) {
    signal.throwIfAborted();
    return { kind: "failed", reason: (error as Error).message };
  }
}
