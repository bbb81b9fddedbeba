// Waiting for a worker, as a promise.

/** The next message of `worker`. If the worker fails, or `signal` is aborted first, the worker is ended. */
export function nextMessage<T>(worker: Worker, signal: AbortSignal): Promise<T> {
  const settled = new AbortController();
  return new Promise<T>((resolve, reject) => {
    const abort = () => {
      worker.terminate();
      reject(signal.reason as Error);
    };
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort, { signal: settled.signal });
    worker.onmessage = ({ data }: MessageEvent<T>) => {
      resolve(data);
    };
    worker.onerror = (event: Event) => {
      event.preventDefault();
      worker.terminate();
      const message = event instanceof ErrorEvent ? event.message : "a part of this page could not be loaded";
      reject(new Error(message.replace(/^(Uncaught )?\w*Error: /, "")));
    };
  }).finally(() => {
    settled.abort();
  });
}
