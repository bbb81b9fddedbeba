// The service worker. Each version of the site has a cache of its own, which it fills before it takes over.

/** Filled in by the build. The names of all files but the page change with their content. */
declare const __SITE__: { version: string; needed: string[]; onDemand: string[] };

interface Lasting extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

declare const self: {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: Lasting) => void): void;
};

const { version, needed, onDemand } = __SITE__;
const { scope } = self.registration;
const name = `${scope} ${version}`;
/** After this, a page from the cache is better than waiting. */
const PATIENCE_MILLISECONDS = 3000;

async function install() {
  const cache = await caches.open(name);
  for (const file of [...needed, ...onDemand]) {
    const kept = await caches.match(file);
    if (kept) await cache.put(file, kept);
    else if (needed.includes(file)) await cache.add(file);
  }
  await cache.add(new Request("index.html", { cache: "no-cache" }));
  await self.skipWaiting();
}

async function activate() {
  const older = (await caches.keys()).filter((key) => key.startsWith(`${scope} `) && key !== name);
  await Promise.all(older.map((key) => caches.delete(key)));
  await self.clients.claim();
}

/** The server is asked first, so that an update arrives with the next visit. */
async function page(address: string): Promise<Response> {
  const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS);
  const fresh = await fetch(address, { cache: "no-cache", redirect: "manual", signal }).catch(
    () => undefined,
  );
  if (fresh && fresh.status < 400) return fresh;
  return (await caches.match("index.html", { cacheName: name })) ?? fresh ?? Response.error();
}

async function file(event: Lasting): Promise<Response> {
  const cache = await caches.open(name);
  const kept = await cache.match(event.request, { ignoreVary: true });
  if (kept) return kept;
  const response = await fetch(event.request);
  if (response.ok) event.waitUntil(cache.put(event.request, response.clone()));
  return response;
}

self.addEventListener("install", (event) => {
  event.waitUntil(install());
});
self.addEventListener("activate", (event) => {
  event.waitUntil(activate());
});
self.addEventListener("fetch", (event) => {
  const path = event.request.url.slice(scope.length).replace(/[?#].*/, "");
  if (!event.request.url.startsWith(scope)) return;
  if (["", "index.html"].includes(path)) event.respondWith(page(event.request.url));
  else if (needed.includes(path) || onDemand.includes(path)) event.respondWith(file(event));
});

export {};
