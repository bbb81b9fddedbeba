// A second instance of the core, on the page's own thread. It gives what has to be known before the next key is
// handled, such as colours. It only reads texts and never runs one, so it needs no Stop.
import { Instance } from "./instance";
import { compiled } from "./module";
import type { Request, Response } from "./protocol";

type Reading = "shades" | "is-incomplete" | "complete";

let instance: Instance | undefined;

async function renew() {
  instance = undefined;
  instance = await Instance.create(await compiled, () => ({ kind: "timed-out" }));
}

/** A failure to load is reported by the first phrase. */
export const readerIsReady = renew().catch(() => undefined);

/** Returns `undefined` while the core is loading, and for a text that is nested too deeply. */
export function read<K extends Reading>(request: Request<K>): Response<K> | undefined {
  try {
    return instance?.ask(request);
  } catch {
    void renew();
    return undefined;
  }
}
