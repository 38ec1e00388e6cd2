import { createHandler } from "zutano/http";

const handle = createHandler({ storage: "indexeddb", basePath: "/arango" });

self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (origin === self.location.origin && pathname.startsWith("/arango/"))
    event.respondWith(handle(event.request));
});
