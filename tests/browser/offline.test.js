import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { strFromU8, unzipSync } from "fflate";
import { open, site, STATINS, upload } from "./session.js";
import { DIST, idle, link, press, saved, serve, settled } from "./support.js";

const installed = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

test("the zip works from a sub-path, and after one visit with the server stopped", async (t) => {
  const files = unzipSync(await readFile(path.join(DIST, "chd-impact.zip")));
  const server = await serve(async (name) => files[name]);
  t.after(server.stop);
  const page = await open(t, server.url);
  const headline = await settled(page);
  await installed(page);
  const session = await page.context().newCDPSession(page);
  const { installabilityErrors } = await session.send("Page.getInstallabilityErrors");
  assert.deepEqual(
    installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito"),
    [],
  );
  server.stop();
  await page.reload();
  assert.equal(await settled(page), headline);
  await page.getByRole("combobox", { name: "Population" }).selectOption("us-2010");
  assert.match(await settled(page), /At ages 35 to 94, .* 550,000 heart attacks/);
});

test("an update is offered, and keeps the scenario", async (t) => {
  let isNew = false;
  const server = await serve(async (name) => {
    const bytes = await readFile(path.join(DIST, name));
    if (!isNew || !/^(index.html|service-worker.js)$/.test(name)) return bytes;
    return String(bytes).replace('VERSION = "', 'VERSION = "next').replace("<body>", '<body id="next">');
  });
  t.after(server.stop);
  const page = await open(t, server.url + link("england-2000-2007"));
  await upload(page, STATINS);
  await page.getByText("Added mine.csv").waitFor();
  const headline = await settled(page);
  await installed(page);
  isNew = true;
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await press(page, "Update now");
  await page.locator("body#next").waitFor();
  assert.equal(await settled(page), headline);
  // This version's, and that of any tab which still runs the last.
  assert.equal((await page.evaluate(() => caches.keys())).length, 2);
});

test("the single file runs from disk, draws and spreadsheets included", async (t) => {
  const page = await open(t, pathToFileURL(path.join(DIST, "chd-impact.html")).href, { offline: true });
  assert.equal(await settled(page), await settled(await open(t, site.url)));
  await press(page, "Export");
  const workbook = Object.values(unzipSync(await saved(page, "Workbook"))).map((part) => strFromU8(part));
  const report = String(await saved(page, "Brief as HTML"));
  await press(page, "Copy link");
  const linked = [workbook.join(), await page.locator(".notice").innerText()];
  assert.ok(linked.every((text) => text.includes("#v1.")));
  assert.ok([...linked, report].every((text) => !text.includes("file:") && !text.includes(DIST)));
  await press(page, "Inputs");
  await upload(page, await saved(page, "Template as xlsx"), "inputs.xlsx");
  await page.getByText("holds the same numbers").waitFor();
});

test("the security policy blocks other origins", async (t) => {
  let requests = 0;
  const other = await serve(async () => String(++requests));
  t.after(other.stop);
  const browser = (await open(t, site.url)).context().browser();
  for (const url of [site.url, pathToFileURL(path.join(DIST, "chd-impact.html")).href]) {
    const page = await browser.newPage();
    await page.goto(url);
    assert.equal(
      await page.evaluate(
        (url) =>
          fetch(url, { mode: "no-cors" }).then(
            () => "fetched",
            () => "blocked",
          ),
        other.url,
      ),
      "blocked",
    );
    await page.close();
  }
  assert.equal(requests, 0);
});

async function bytesForAnswer(t, fragment, words) {
  const sizes = [];
  const server = await serve(async (name) => {
    // These workers never arrive, so the answer cannot depend on them.
    if (/^(worker|files)/.test(name)) return new Promise(() => {});
    const bytes = await readFile(path.join(DIST, name));
    sizes.push(gzipSync(bytes).length);
    return bytes;
  });
  t.after(server.stop);
  const page = await open(t, server.url + fragment, { serviceWorkers: "block" });
  await page.getByText(words).first().waitFor();
  const total = sizes.reduce((sum, size) => sum + size);
  t.diagnostic(`${total} bytes gzipped`);
  return total;
}

test("the first answer needs at most 500 kB gzipped", async (t) => {
  assert.ok((await bytesForAnswer(t, "", "the United States had")) <= 500_000);
});

test("a link's first answer needs only the small module and its tables", async (t) => {
  for (const [preset, fields, words, most] of [
    ["us-2000-2019", {}, "the United States had", 1_150_000],
    ["us-2019", { view: "decide" }, "At $50,000 a QALY", 1_170_000],
    ["england-2019", { view: "decide", area: "E08000032" }, "Bradford", 1_270_000],
  ])
    assert.ok((await bytesForAnswer(t, link(preset, fields), words)) <= most);
});

test("an edit that is made before the engine arrives survives a reload, on a first visit and on a link", async (t) => {
  for (const fragment of ["", link("us-2019", { view: "decide", draws: 0 })]) {
    let arrive;
    const arrival = new Promise((resolve) => (arrive = resolve));
    const server = await serve(async (name) => {
      if (name.startsWith("worker")) await arrival;
      return readFile(path.join(DIST, name));
    });
    t.after(server.stop);
    const page = await open(t, server.url + fragment, { serviceWorkers: "block" });
    await press(page, "Settings");
    await page.getByLabel("Seed", { exact: true }).fill("77");
    await page.keyboard.press("Enter");
    await page.locator("main[data-stale=true]").waitFor();
    await page.reload();
    arrive();
    await settled(page);
    await idle(page);
    await press(page, "Settings");
    assert.equal(await page.getByLabel("Seed", { exact: true }).inputValue(), "77");
  }
});

test("in a year that the build did not foresee, a first visit is answered all the same", async (t) => {
  const prepare = (context) => context.clock.setFixedTime(new Date("2050-06-01"));
  const page = await open(t, site.url, { prepare, serviceWorkers: "block" });
  await page.getByText("the United States had").waitFor();
});

test("before its first answer, the page says what it is and that it is loading", async (t) => {
  const server = await serve((name) => (name.startsWith("first") ? new Promise(() => {}) : readFile(path.join(DIST, name))));
  t.after(server.stop);
  const page = await open(t, server.url, { serviceWorkers: "block" });
  assert.match(await page.locator("body").innerText(), /Why coronary deaths fell[^]*Loading/);
  await page.close();
});
