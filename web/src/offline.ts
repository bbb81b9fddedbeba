// The service worker, which lets the site work offline. Each version of the site has a cache of its own, which it
// fills before it takes over. It also holds on to the files of older versions, for as long as a tab may need them.

/** Filled in by the build. The names of all files but the page change with their content. */
declare const __SITE__: { version: string; needed: string[]; onDemand: string[] };

/** The types of the DOM lack those of a service worker, so the parts that are used are declared here. */
interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

declare const self: {
  registration: { scope: string };
  clients: {
    claim(): Promise<void>;
    matchAll(options: { type: "window"; includeUncontrolled: boolean }): Promise<{ url: string }[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { version, needed, onDemand } = __SITE__;
const { scope } = self.registration;
const cacheName = `${scope} ${version}`;
/** After this, a page from the cache is better than waiting. */
const PATIENCE_MILLISECONDS = 3000;
const ANY_HEADERS = { ignoreVary: true };

/** A file that an older version has cached already is taken over. Of the others, the large ones wait until needed. */
async function install() {
  const cache = await caches.open(cacheName);
  for (const file of [...needed, ...onDemand]) {
    const kept = await caches.match(file);
    if (kept) await cache.put(file, kept);
    else if (needed.includes(file)) await cache.add(file);
  }
  await cache.add(new Request("index.html", { cache: "no-cache" }));
  await self.skipWaiting();
}

function isOfThisVersion(path: string): boolean {
  return needed.includes(path) || onDemand.includes(path);
}

/** The build puts a hash into the name of each asset, and Z3 into a folder that is named after its version. */
function isOfSomeVersion(path: string): boolean {
  return (
    isOfThisVersion(path) ||
    /^assets\/.+-[\w-]{8,}\.(js|css|wasm|woff2|svg)$|^z3-[^/]+\/z3-built\./.test(path)
  );
}

function pathOf({ url }: Request): string {
  return url.slice(scope.length).replace(/[?#].*/, "");
}

/** Tabs of the older version may still be open, and ask for its files, which the server has no more. */
async function takeOver(olderName: string) {
  const cache = await caches.open(cacheName);
  const older = await caches.open(olderName);
  for (const request of await older.keys()) {
    if (await cache.match(request, ANY_HEADERS)) continue;
    const kept = await older.match(request, ANY_HEADERS);
    if (kept) await cache.put(request, kept);
  }
  await caches.delete(olderName);
}

async function activate() {
  await self.clients.claim();
  const older = (await caches.keys()).filter((key) => key.startsWith(`${scope} `) && key !== cacheName);
  for (const olderName of older) await takeOver(olderName);
}

/** A visit that finds no other tab open is the time to drop the files of older versions. */
async function tidyUp() {
  const tabs = await self.clients.matchAll({ type: "window", includeUncontrolled: true });
  if (tabs.some((tab) => tab.url.startsWith(scope))) return;
  const cache = await caches.open(cacheName);
  for (const request of await cache.keys()) {
    const path = pathOf(request);
    if (isOfSomeVersion(path) && !isOfThisVersion(path)) await cache.delete(request, ANY_HEADERS);
  }
}

/** The server is asked first, so that an update arrives with the next visit. */
async function respondWithPage(address: string): Promise<Response> {
  const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS);
  const fresh = await fetch(address, { cache: "no-cache", redirect: "manual", signal }).catch(
    () => undefined,
  );
  if (fresh && fresh.status < 400) return fresh;
  return (await caches.match("index.html", { cacheName })) ?? fresh ?? Response.error();
}

async function keep(request: Request, response: Response) {
  const cache = await caches.open(cacheName);
  await cache.put(request, response);
}

/** A cache that is full or cannot be read must not keep a file from arriving. */
async function respondWithFile(event: WorkerEvent): Promise<Response> {
  const { request } = event;
  const kept = await caches.match(request, ANY_HEADERS).catch(() => undefined);
  if (kept) return kept;
  const response = await fetch(request);
  // Some servers answer with the page where a file is missing.
  const isPage = response.headers.get("content-type")?.startsWith("text/html");
  if (response.ok && !isPage) event.waitUntil(keep(request, response.clone()));
  return response;
}

self.addEventListener("install", (event) => {
  event.waitUntil(install());
});
self.addEventListener("activate", (event) => {
  event.waitUntil(activate());
});
self.addEventListener("fetch", (event) => {
  if (!event.request.url.startsWith(scope)) return;
  const path = pathOf(event.request);
  if (["", "index.html"].includes(path)) {
    event.respondWith(respondWithPage(event.request.url));
    event.waitUntil(tidyUp());
  } else if (isOfSomeVersion(path)) {
    event.respondWith(respondWithFile(event));
  }
});

export {};
