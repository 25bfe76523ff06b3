import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { open, site } from "./session.js";
import { DIST, link, onPath, settled } from "./support.js";

test("Firefox gives Chromium's digits, hosted and from disk", async (t) => {
  const executablePath = process.env.FIREFOX ?? onPath(["firefox-esr", "firefox"]);
  const firefox = await puppeteer.launch({ browser: "firefox", executablePath });
  t.after(() => firefox.close());
  const digits = () => [...document.querySelectorAll(".headline, .points, td")].map((cell) => cell.textContent);
  const disk = pathToFileURL(path.join(DIST, "chd-impact.html")).href;
  for (const [address, preset] of [
    [site.url, "england-2000-2007"],
    [disk, "us-2010"],
  ]) {
    const fragment = link(preset, { draws: 200 });
    const [page, chromium] = await Promise.all([firefox.newPage(), open(t, site.url + fragment)]);
    await page.goto(address + fragment);
    await Promise.all([page.waitForSelector("[data-state=finished]", { timeout: 180_000 }), settled(chromium)]);
    assert.deepEqual(await page.evaluate(digits), await chromium.evaluate(digits));
  }
});
