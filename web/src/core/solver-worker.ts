// Runs Z3. The first message is a `Start`, answered with the module. Each later one is a script in SMT-LIB.

export interface Start {
  folder: string;
  /** As an earlier worker has compiled it. */
  module: WebAssembly.Module | undefined;
}

interface Z3 {
  ccall(name: string, result: "number" | null, types: string[], values: number[]): number;
  ccall(name: string, result: "string", types: string[], values: number[]): string;
  _malloc(bytes: number): number;
  _free(start: number): void;
  HEAPU8: Uint8Array;
}

declare function importScripts(address: string): void;
declare function initZ3(options: {
  instantiateWasm(
    imports: WebAssembly.Imports,
    take: (instance: WebAssembly.Instance, module: WebAssembly.Module) => void,
  ): object;
}): Promise<Z3>;

// Z3 is built for threads, which would need a server that sends COOP and COEP headers. Only the timers of its default
// strategy start one, so that strategy is left out, and the shared memory stays in this worker, which any page may do.
const WITHOUT_TIMERS = "(set-option :combined_solver.ignore_solver1 true)";

async function compile(folder: string): Promise<WebAssembly.Module> {
  const response = await fetch(`${folder}z3-built.wasm`).catch(() => undefined);
  if (!response?.ok) throw new Error("it could not be loaded");
  return WebAssembly.compile(await response.arrayBuffer());
}

function load(folder: string, module: WebAssembly.Module): Promise<Z3> {
  const { buffer } = new WebAssembly.Memory({ initial: 0, maximum: 0, shared: true });
  Object.assign(self, { SharedArrayBuffer: buffer.constructor });
  importScripts(`${folder}z3-built.js`);
  return initZ3({
    instantiateWasm(imports, take) {
      WebAssembly.instantiate(module, imports).then((instance) => {
        take(instance, module);
      }, reportError);
      return {};
    },
  });
}

function evaluate(z3: Z3, script: string): string {
  const configuration = z3.ccall("Z3_mk_config", "number", [], []);
  const context = z3.ccall("Z3_mk_context", "number", ["number"], [configuration]);
  z3.ccall("set_noop_error_handler", null, ["number"], [context]);
  const bytes = new TextEncoder().encode(`${WITHOUT_TIMERS}\n${script}\0`);
  const start = z3._malloc(bytes.length);
  z3.HEAPU8.set(bytes, start);
  const printed = z3.ccall("Z3_eval_smtlib2_string", "string", ["number", "number"], [context, start]);
  z3._free(start);
  z3.ccall("Z3_del_context", null, ["number"], [context]);
  z3.ccall("Z3_del_config", null, ["number"], [configuration]);
  return printed;
}

async function start({ folder, module: compiled }: Start) {
  const module = compiled ?? (await compile(folder));
  const z3 = await load(folder, module);
  self.onmessage = ({ data: script }: MessageEvent<string>) => {
    self.postMessage(evaluate(z3, script));
  };
  self.postMessage(module);
}

self.onmessage = ({ data }: MessageEvent<Start>) => {
  start(data).catch(reportError);
};
