// Safari's engine, through its own WebDriver.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import path from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { open, site, STATINS } from "./session.js";
import { DIST, link, serve, settled } from "./support.js";

async function eventually(attempt) {
  for (let tries = 0; tries < 720; tries++) {
    const outcome = await attempt().catch(() => undefined);
    if (outcome) return outcome;
    await sleep(250);
  }
  assert.fail(`never true: ${attempt}`);
}

async function webkit(t) {
  const spare = await serve();
  spare.stop();
  const { origin, port } = new URL(spare.url);
  const driver = spawn("xvfb-run", ["-a", "WebKitWebDriver", `--port=${port}`], { detached: true, stdio: "ignore" });
  t.after(() => process.kill(-driver.pid));
  const post = async (address, body) => {
    const response = await fetch(origin + address, { method: "POST", body: JSON.stringify(body) });
    const { value } = await response.json();
    assert.ok(response.ok, value?.message);
    return value;
  };
  const { sessionId } = await eventually(() => post("/session", { capabilities: {} }));
  return {
    goto: (url) => post(`/session/${sessionId}/url`, { url }),
    run: (script, ...args) => post(`/session/${sessionId}/execute/sync`, { script: `return (${script})(...arguments)`, args }),
  };
}

test("WebKit gives Chromium's digits and reads a file, hosted and from disk", { skip: process.platform !== "linux" }, async (t) => {
  const page = await webkit(t);
  const digits = () => [...document.querySelectorAll(".headline, .points, td")].map((cell) => cell.textContent);
  const add = (text) => {
    const [input, chosen] = [document.querySelector("input[type=file]"), new DataTransfer()];
    chosen.items.add(new File([text], "mine.csv"));
    input.files = chosen.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  };
  const fragment = link("england-2000-2007", { draws: 200 });
  const chromium = await open(t, site.url + fragment);
  await settled(chromium);
  for (const address of [site.url, pathToFileURL(path.join(DIST, "chd-impact.html")).href]) {
    await page.goto(address + fragment);
    await eventually(() => page.run(() => !!document.querySelector("[data-state=finished]")));
    assert.deepEqual(await page.run(digits), await chromium.evaluate(digits));
    await page.run(add, STATINS);
    await eventually(() => page.run(() => document.body.innerText.includes("Added mine.csv")));
  }
});
