// The core, and the script of the worker that runs it. Both are loaded with the page and held in memory: each Stop
// needs a new worker, and by then an update may have taken these files from the server.
import moduleAddress from "../../generated/oolam.wasm?url";
import workerAddress from "./worker?worker&url";

async function load(address: string): Promise<ArrayBuffer> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`the server answers ${String(response.status)}`);
  return response.arrayBuffer();
}

/** Not streamed, since that would need the server to know the type of a `.wasm` file. */
export const compiled: Promise<WebAssembly.Module> = load(moduleAddress).then((bytes) =>
  WebAssembly.compile(bytes),
);

export const workerScript: Promise<string> = load(workerAddress).then((bytes) =>
  URL.createObjectURL(new Blob([bytes], { type: "text/javascript" })),
);
// A failure to load is reported by the first phrase.
workerScript.catch(() => undefined);
