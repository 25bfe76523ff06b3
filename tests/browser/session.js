// What every test file shares: one browser, one server, and pages that may not misbehave.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, before } from "node:test";
import { idle, launch, link, serve } from "./support.js";

export const site = { url: "", england: "" };
let browser, server;

before(async () => {
  [browser, server] = await Promise.all([launch(), serve()]);
  site.url = server.url;
  site.england = server.url + link("england-2000-2007");
});

after(async () => {
  await browser.close();
  server.stop();
});

/** A page in a new context. The test fails if it logs an error or asks another origin for anything. */
export async function open(t, url, { prepare, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  const faults = [];
  context.on("weberror", (error) => faults.push(String(error.error())));
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("request", (request) => {
    const asked = new URL(request.url());
    if (asked.protocol.startsWith("http") && asked.origin !== new URL(url).origin) faults.push(asked.href);
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(
      faults.filter((fault) => !fault.includes("on purpose")),
      [],
    );
  });
  await prepare?.(context);
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

export function upload(page, content, name = "mine.csv", label = "Add your numbers") {
  return page.getByLabel(label).setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
}

/** The rows of a result table, by their keys. */
export function figures(csv) {
  const rows = String(csv)
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
  return new Map(
    rows.map((row) => [[...row.slice(0, 6), row[9] ?? ""].join().replace(/,+$/, ""), row.slice(6, 9)]),
  );
}

/** When a new scenario starts. A worker reads the clock, and Playwright cannot set a worker's. */
export const nextYear = () => new Date().getFullYear() + 1;

export const STATINS = "parameter,item,treatment,period,value\nuptake,post_mi,statin,end,95%\n";

export async function type(page, label, text) {
  const field = page.getByLabel(label, { exact: true });
  await field.fill(text);
  await field.press("Enter");
  await idle(page);
}

/** The file that a chart's own button saves. */
export async function savedFrom(page, panel, format) {
  const button = page.locator(`#${panel} .exports`).getByText(format, { exact: true });
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return readFile(await download.path());
}
