// Starts the workers that hold Graphviz and Z3, which are too large to be loaded before they are needed.
//
// By then the site may have been updated, and the files of this page may be gone from the server. So the build lists
// its large parts in `parts.json`, and a page that misses its own takes those of the latest build. This works as long
// as the messages of these two workers keep their shapes.
import graphvizWorker from "../figures/graphviz-worker?worker&url";
import solverWorker from "./solver-worker?worker&url";

/** Addresses, which may be relative to the page. */
export interface Parts {
  graphvizWorker: string;
  solverWorker: string;
  solverFolder: string;
}

let parts: Parts = { graphvizWorker, solverWorker, solverFolder: __SOLVER_FOLDER__ };

async function latestParts(signal: AbortSignal): Promise<Parts | undefined> {
  try {
    const response = await fetch("parts.json", { cache: "no-cache", signal });
    return (await response.json()) as Parts;
  } catch {
    return undefined;
  }
}

function areSame(one: Parts, other: Parts): boolean {
  const names = Object.keys(one) as (keyof Parts)[];
  const absolute = (address: string) => new URL(address, document.baseURI).href;
  return names.every((name) => absolute(one[name]) === absolute(other[name]));
}

/** If `work` fails and the site has other parts by now, it is done again with those. */
export async function withParts<T>(work: (parts: Parts) => Promise<T>, signal: AbortSignal): Promise<T> {
  const tried = parts;
  try {
    return await work(tried);
  } catch (error) {
    const latest = await latestParts(signal);
    if (!latest || areSame(latest, tried)) throw error;
    parts = latest;
    return work(latest);
  }
}
