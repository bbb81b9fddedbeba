import { announce } from "../status";
import { nextMessage } from "./messaging";
import { withParts } from "./parts";
import type { Parts } from "./parts";
import type { Question, SolverAnswer } from "./protocol";
import type { Start } from "./solver-worker";

/** Only the end of its worker stops Z3, so it is often started again. Each folder has a version of its own. */
const modules = new Map<string, WebAssembly.Module>();
/** Those that have Z3 loaded, and are not in use. */
const idle: Worker[] = [];
/** Work is marked again at each key, mostly with the same questions. */
const known = new Map<string, SolverAnswer>();

async function load({ solverWorker, solverFolder }: Parts, signal: AbortSignal): Promise<Worker> {
  const worker = new Worker(solverWorker, { type: "classic" });
  worker.postMessage({
    folder: new URL(`${solverFolder}/`, document.baseURI).href,
    module: modules.get(solverFolder),
  } satisfies Start);
  const module = await announce("Loading the solver Z3…", nextMessage<WebAssembly.Module>(worker, signal));
  modules.set(solverFolder, module);
  return worker;
}

/** Fails only if `signal` is aborted. */
export async function solve({ script, seconds }: Question, signal: AbortSignal): Promise<SolverAnswer> {
  const key = `${String(seconds)} ${script}`;
  let [answer, deadline] = [known.get(key), undefined as AbortSignal | undefined];
  if (answer) return answer;
  try {
    const worker = idle.pop() ?? (await withParts((parts) => load(parts, signal), signal));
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
