// The service worker. It keeps a copy of the site for when its server cannot be reached.
// The network comes first, so a new export is never hidden by an old copy.
export {};

declare const self: ServiceWorkerGlobalScope;

const folder = self.registration.scope;
const cacheName = `lmic playground at ${folder}`;
const files = [
  "", "index.html", "page.css", "document.css", "icon.svg", "page.js", "worker.js", "wasm_exec.js",
  "lmic.wasm.gzip", "examples.json", "licenses.txt",
].map((name) => folder + name);

self.addEventListener("install", (event) => {
  void self.skipWaiting();
  event.waitUntil(caches.open(cacheName).then((cache) => Promise.allSettled(files.map((file) => cache.add(file)))));
});

self.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (event.request.method === "GET" && files.includes(origin + pathname)) {
    event.respondWith(networkOrCopy(event, origin + pathname));
  }
});

async function networkOrCopy(event: FetchEvent, file: string): Promise<Response> {
  const cache = await caches.open(cacheName);
  try {
    const response = await fetch(event.request);
    if (response.ok) event.waitUntil(cache.put(file, response.clone()));
    return response;
  } catch {
    return (await cache.match(file)) ?? Response.error();
  }
}
