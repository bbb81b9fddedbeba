import address from "../../generated/oolam.wasm?url";

/** Not streamed, since that would need the server to know the type of a `.wasm` file. */
export const compiled: Promise<WebAssembly.Module> = fetch(address).then(async (response) => {
  if (!response.ok) throw new Error(`the server answers ${String(response.status)}`);
  return WebAssembly.compile(await response.arrayBuffer());
});
