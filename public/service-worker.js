// Serves the whole site from a cache. The build fills in the files and a hash of them all.
/** @type {[address: string, integrity: string][]} */
const FILES = [];
const VERSION = "";

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Several copies of the site can share one origin, and with it one set of caches.
const PREFIX = `chd-impact ${worker.registration.scope} `;
const CACHE = PREFIX + VERSION;

worker.addEventListener("install", (event) => {
  const requests = FILES.map(([file, integrity]) => new Request(file, { cache: "no-cache", integrity }));
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(requests)));
});

worker.addEventListener("activate", (event) => {
  // The version before stays, for the tabs that still run it.
  /** @param {string[]} names */
  const dropOld = (names) => {
    const older = names.filter((name) => name.startsWith(PREFIX) && name !== CACHE);
    return Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  };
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
  const loosely = { ignoreSearch: true, ignoreVary: true };
  const answer = async () =>
    (await caches.match(url, { cacheName: CACHE, ...loosely })) ??
    (await caches.match(url, loosely)) ??
    fetch(event.request);
  event.respondWith(answer());
});
