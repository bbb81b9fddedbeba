// One instance of the core in WebAssembly. Requests and responses cross as JSON, through its memory. The other side is
// `exports.rs` and `imports.rs` in `src/web`.
import { Abandoned } from "./protocol";
import type { Failure, Kind, Question, Request, Response, SolverAnswer } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  buffer(length: number): number;
  request(): void;
}

/** The memory of WebAssembly grows by pages of this size. */
const PAGE_BYTES = 1 << 16;

/**
 * Between two requests, the memory of an instance is all of its state, so another instance can start from an image of
 * it. After a request that throws, the instance must not be used again.
 */
export class Instance {
  private exports!: Exports;
  private response: unknown;

  private constructor() {}

  static async create(
    module: WebAssembly.Module,
    solve: (question: Question) => SolverAnswer,
    image?: ArrayBuffer,
  ): Promise<Instance> {
    const core = new Instance();
    const page = {
      // The clock must not jump back when an image moves to another worker.
      milliseconds: () => performance.timeOrigin + performance.now(),
      memory_bytes: () => core.bytes,
      respond(start: number, length: number) {
        core.response = JSON.parse(core.read(start, length));
      },
      abandon(start: number, length: number) {
        throw new Abandoned(JSON.parse(core.read(start, length)) as Failure);
      },
      solve(start: number, length: number, seconds: number) {
        core.write(solve({ script: core.read(start, length), seconds }));
      },
    };
    core.exports = (await WebAssembly.instantiate(module, { page })).exports as unknown as Exports;
    if (image) {
      const { memory } = core.exports;
      memory.grow((image.byteLength - memory.buffer.byteLength) / PAGE_BYTES);
      new Uint8Array(memory.buffer).set(new Uint8Array(image));
    }
    return core;
  }

  ask<K extends Kind>(request: Request<K>): Response<K> {
    try {
      this.write(request);
      this.exports.request();
      return this.response as Response<K>;
    } catch (error) {
      throw explainBrowserLimit(error);
    }
  }

  get bytes(): number {
    return this.exports.memory.buffer.byteLength;
  }

  image(): ArrayBuffer {
    return this.exports.memory.buffer.slice(0);
  }

  private read(start: number, length: number): string {
    return new TextDecoder().decode(new Uint8Array(this.exports.memory.buffer, start, length));
  }

  private write(value: object) {
    // A string of JavaScript may hold half a surrogate pair, which Rust would refuse.
    const mend = (_: string, part: unknown) => (typeof part === "string" ? part.toWellFormed() : part);
    const bytes = new TextEncoder().encode(JSON.stringify(value, mend));
    const start = this.exports.buffer(bytes.length);
    new Uint8Array(this.exports.memory.buffer).set(bytes, start);
  }
}

/** The core reports its own limits and bugs through `abandon`. So an error of the browser means one of its limits. */
function explainBrowserLimit(error: unknown): unknown {
  const advice = "oolam in a terminal goes much further";
  if (error instanceof RangeError || (error instanceof Error && error.name === "InternalError")) {
    return Abandoned.because("limit", "this is nested too deeply for the browser's stack", advice);
  }
  if (error instanceof WebAssembly.RuntimeError) {
    return Abandoned.because("limit", "this needs more memory or stack than the browser gives", advice);
  }
  return error;
}
