// A static server and a browser, for the tests and the benchmarks.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DIST = path.join(ROOT, "dist");
const COMMAND = path.resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "release/chd-impact");
const PREFIX = "/some/sub-path/";

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".webmanifest": "application/manifest+json",
};

/**
 * Serves files under a sub-path.
 * @param {(name: string) => Promise<Uint8Array | string>} read
 */
export async function serve(read = (name) => readFile(path.join(DIST, name))) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://localhost");
    const name = pathname.slice(PREFIX.length) || "index.html";
    const body = pathname.startsWith(PREFIX) ? await read(name).catch(() => undefined) : undefined;
    response
      .writeHead(body ? 200 : 404, { "content-type": TYPES[path.extname(name)] ?? "text/plain" })
      .end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${port}${PREFIX}`, stop };
}

/** @param {string[]} names */
export function onPath(names) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
}

export function launch() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath(["chromium", "chromium-browser", "google-chrome"]),
    // Users' browsers ration changes to the history, so the tests' does too.
    ignoreDefaultArgs: ["--disable-ipc-flooding-protection"],
    // Chromium will not start its sandbox as root.
    chromiumSandbox: process.getuid?.() !== 0,
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync"],
  });
}

/**
 * Runs the command line, and returns what it prints.
 * @param {string[]} args
 */
export function command(args, input = "") {
  return execFileSync(COMMAND, args, { input, encoding: "utf8", stdio: "pipe", maxBuffer: 1e8 }).trim();
}

/**
 * A link to a scenario, given as the fields of its file.
 * @param {string} preset
 * @param {object} fields
 */
export function link(preset, fields = {}) {
  const start = JSON.parse(command(["link", "--file", "--preset", preset]));
  return command(["link", "-"], JSON.stringify({ ...start, view: "", ...fields }));
}

/**
 * @param {import("playwright-core").BrowserContext} context
 * @param {number} count
 */
export function useWorkers(context, count) {
  return context.addInitScript(
    `Object.defineProperty(navigator, "hardwareConcurrency", { value: ${count} })`,
  );
}

/**
 * Waits for the intervals, and returns the finding and its main points.
 * @param {import("playwright-core").Page} page
 */
export async function settled(page) {
  await page.locator("[data-state=finished]").waitFor({ timeout: 180_000 });
  return (await page.locator(".headline, .summary > .points").allInnerTexts()).join("\n");
}

/**
 * @param {import("playwright-core").Page} page
 * @param {string} name
 */
export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

/**
 * Presses a button, and returns the file that it saves.
 * @param {import("playwright-core").Page} page
 * @param {string} name
 */
export async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download", { timeout: 180_000 }), press(page, name)]);
  return readFile(await download.path());
}

/**
 * Waits until every edit has been answered.
 * @param {import("playwright-core").Page} page
 */
export function idle(page) {
  return page.locator("main[aria-busy=false]").waitFor();
}

/**
 * Opens the sections below the first chart.
 * @param {import("playwright-core").Page} page
 */
export async function unfold(page) {
  await idle(page);
  for (const fold of await page.locator(".sections > details").all())
    if ((await fold.getAttribute("open")) === null) await fold.locator("> summary").click();
}
