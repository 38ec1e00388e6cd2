// Serves one build of the console from a cache. A newer build takes over once this one's tabs are closed.

/** Filled in by build/offline.ts. */
declare const BUILD: { readonly version: string; readonly files: readonly string[] };

// TypeScript's library for workers cannot be loaded beside the one for pages.
interface WorkerEvent {
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const registration: ServiceWorkerRegistration;
declare const clients: { claim(): Promise<void> };
declare function addEventListener(type: string, listener: (event: WorkerEvent) => void): void;

const { version, files } = BUILD;
// The origin may be shared with an app, or another console, whose caches and requests are not ours.
const cachePrefix = `zutano-console ${registration.scope} `;
const cacheName = cachePrefix + version;
const addresses = files.map((file) => new URL(file, registration.scope).href);

async function fillCache(): Promise<void> {
  const cache = await caches.open(cacheName);
  await cache.addAll(addresses.map((address) => new Request(address, { cache: "no-cache" })));
}

async function takeOver(): Promise<void> {
  for (const name of await caches.keys()) {
    if (name.startsWith(cachePrefix) && name !== cacheName) await caches.delete(name);
  }
  await clients.claim();
}

addEventListener("install", (event) => event.waitUntil(fillCache()));
addEventListener("activate", (event) => event.waitUntil(takeOver()));
addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const address = origin + pathname.replace(/\/index\.html$/, "/");
  if (event.request.method !== "GET" || !addresses.includes(address)) return;
  const cached = caches.match(address, { cacheName, ignoreVary: true });
  event.respondWith(cached.then((response) => response ?? fetch(event.request)));
});
