// Serves the whole site from a cache. The build fills in the files and a hash of them all.
/** @type {string[]} */
const FILES = [];
const VERSION = "";

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Several copies of the site can share one origin, and with it one set of caches.
const PREFIX = `chd-impact ${worker.registration.scope} `;
const CACHE = PREFIX + VERSION;

worker.addEventListener("install", (event) => {
  const requests = FILES.map((file) => new Request(file, { cache: "no-cache" }));
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(requests)));
});

worker.addEventListener("activate", (event) => {
  /** @param {string[]} names */
  const dropOld = (names) =>
    Promise.all(
      names.filter((name) => name.startsWith(PREFIX) && name !== CACHE).map((name) => caches.delete(name)),
    );
  event.waitUntil(
    caches
      .keys()
      .then(dropOld)
      .then(() => worker.clients.claim()),
  );
});

// The page sends this when the user accepts an update.
worker.addEventListener("message", () => worker.skipWaiting());

worker.addEventListener("fetch", (event) => {
  const url = new URL(event.request.url);
  url.pathname = url.pathname.replace(/index\.html$/, "");
  const cached = caches.match(url, { cacheName: CACHE, ignoreSearch: true, ignoreVary: true });
  event.respondWith(cached.then((response) => response ?? fetch(event.request)));
});
