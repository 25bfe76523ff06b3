import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import { open, site, upload } from "./session.js";
import { command, DIST, link, press, ROOT, saved, serve, settled } from "./support.js";

const { run } = await import(pathToFileURL(path.join(DIST, "chd-impact.js")).href);
const printed = (args, input) => JSON.parse(command([...args, "--format", "json"], input));
const DECIDE = { analysis: "decide", area: "Bradford", settings: { years: 3, threshold: 30000 }, draws: 3, seed: 5, by: ["year"] };
const ITS_FLAGS = "decide --area Bradford --set years=3 --set threshold=30000 --draws 3 --seed 5 --by year".split(" ");

test("in Node, the module gives what the command line does", async () => {
  for (const [analysis, preset] of [["explain", "us-2000-2019"], ["what-if", "ontario-2005"], ["project", "us-2019"]])
    assert.deepEqual([...(await run({ analysis, preset }))], printed([analysis, "--preset", preset]));
  assert.deepEqual([...(await run(DECIDE))], printed(ITS_FLAGS));
  const rows = [{ parameter: "shift", item: "sbp", treatment: "Mine", value: -2 }];
  assert.deepEqual(
    [...(await run({ analysis: "project", preset: "us-2019", rows }))],
    printed(["project", "--preset", "us-2019", "-"], "parameter,item,treatment,value\nshift,sbp,Mine,-2\n"),
  );
});

test("the module rejects bad input with the command line's problems, and goes on working", async () => {
  const options = { analysis: "explain", preset: "us-2000-2019" };
  const { problems } = await run({ ...options, settings: { polypharmacy: "lots" } }).catch((error) => error);
  assert.equal(problems.length, 1);
  assert.throws(
    () => command(["explain", "--preset", "us-2000-2019", "--set", "polypharmacy=lots"]),
    (error) => error.stderr.includes(problems[0]),
  );
  for (const bad of [undefined, 7, {}, { ...options, draws: -1 }, { ...options, drawz: 1 }, { ...options, rows: [{ value: {} }] }])
    await assert.rejects(run(bad), (error) => error.problems.length > 0);
  assert.ok((await run(options)).length > 0);
});

test("in a browser, the module gives the same with no page of ours", async (t) => {
  const host = await serve((name) => (name === "index.html" ? Promise.resolve('<link rel="icon" href="data:,">') : readFile(path.join(DIST, name))));
  t.after(host.stop);
  const page = await open(t, host.url);
  const rows = await page.evaluate(async ([url, options]) => (await import(`${url}chd-impact.js`)).run(options), [host.url, DECIDE]);
  assert.deepEqual(rows, printed(ITS_FLAGS));
});

test("the manual's example runs", async () => {
  const [, example] = /```js\n([^]*?)```/.exec(await readFile(path.join(ROOT, "docs/command-line.md"), "utf8"));
  const source = example.replace('"./dist/chd-impact.js"', JSON.stringify(pathToFileURL(path.join(DIST, "chd-impact.js")).href));
  const { lines } = await import(`data:text/javascript,${encodeURIComponent(`export const lines = []; const console = { log: (...all) => lines.push(all) };\n${source}`)}`);
  assert.ok(lines.some(([item, value, low, high]) => item === "salt" && low < value && value < high));
});

test("the site and the single file carry the licences of the project, its crates and its data", async (t) => {
  for (const url of [site.url, pathToFileURL(path.join(DIST, "chd-impact.html")).href]) {
    const page = await open(t, url);
    await settled(page);
    const notices = String(await saved(page, "Licences"));
    for (const name of ["CHD Impact", "leptos", "plotters", "getrandom", "serde-wasm-bindgen", "World Bank", "Open Government Licence", "Permission is hereby granted"])
      assert.ok(notices.includes(name), name);
  }
});

test("the page's brief in Word and its pack open, and hold the finding", async (t) => {
  const page = await open(t, site.url);
  const [title] = (await settled(page)).split("\n");
  await press(page, "Export");
  const brief = unzipSync(await saved(page, "Brief in Word"));
  assert.ok(strFromU8(brief["word/document.xml"]).includes(title));
  assert.ok(Object.keys(brief).some((name) => name.endsWith(".png")));
  assert.ok(strFromU8(unzipSync(await saved(page, "Reviewer's pack"))["README.txt"]).includes(title));
});

test("a decision's workbook, dropped on other work, opens as it was exported", async (t) => {
  const page = await open(t, site.url + link("us-2000-2019", { view: "decide", draws: 4, settings: { years: 3, threshold: 70000 } }));
  const finding = await settled(page);
  await press(page, "Export");
  const [workbook, other] = [await saved(page, "Workbook"), await open(t, site.url)];
  await settled(other);
  await upload(other, workbook, "mine.xlsx");
  await other.getByText("$70,000").first().waitFor();
  assert.equal(await settled(other), finding);
});

test("a new seed is drawn, differs between pages, and is stored", async (t) => {
  const seeds = new Set();
  for (let visit = 0; visit < 3; visit++) {
    const page = await open(t, site.url);
    await settled(page);
    await press(page, "Settings");
    await press(page, "New seed");
    await page.waitForFunction(() => /seed (?!1\b)\d+/.test(document.body.innerText));
    await settled(page);
    const seed = async () => /seed (\d+)/.exec(await page.locator("body").innerText())[1];
    const drawn = await seed();
    await page.reload();
    await settled(page);
    assert.equal(await seed(), drawn);
    seeds.add(drawn);
  }
  assert.ok(seeds.size > 1);
});
