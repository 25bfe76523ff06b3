// What a reader in a hurry sees, and what an export tells someone who never saw the page.
import assert from "node:assert/strict";
import { test } from "node:test";
import { open, savedFrom, site, type, upload } from "./session.js";
import { idle, link, press, saved, settled, unfold } from "./support.js";

const recent = (view, fields = {}) => site.url + link("us-2000-2019", { view, draws: 40, ...fields });

for (const [width, height] of [[1280, 800], [360, 800]]) {
  test(`a first visit has its finding, its points and its chart on the first screen at ${width} px`, async (t) => {
    const page = await open(t, site.url, { viewport: { width, height } });
    const [title, ...points] = (await settled(page)).split("\n");
    assert.ok(title.endsWith("in the United States") && title.split(" ").length <= 20, title);
    assert.ok(points.length >= 3 && points.length <= 4);
    const chart = await page.locator("canvas").first().boundingBox();
    assert.ok(chart.y + (width > 600 ? chart.height : 60) <= height, JSON.stringify(chart));
    await page.getByText("Find out why coronary deaths fell").waitFor();
  });
}

test("What if starts from no change, and names each change with a way to remove it", async (t) => {
  const page = await open(t, recent("what-if"));
  const chips = () => page.locator(".active .chip p").allInnerTexts();
  assert.match(await settled(page), /^Nothing changes yet/);
  assert.deepEqual(await chips(), []);
  await type(page, "Smoking, as a number", "-30");
  const alone = await settled(page);
  assert.match((await chips()).join(), /^Smoking 30% \(relative\) lower, from 17\.\d% to 11\.\d%$/);
  await type(page, "Benchmark for all uptakes, as a number", "90");
  assert.notEqual(await settled(page), alone);
  await page.getByRole("button", { name: /^Remove Every treatment reaches 90%/ }).click();
  await idle(page);
  assert.equal(await settled(page), alone);
});

test("a switch to percentage points moves the slider to the same change, and says so", async (t) => {
  const page = await open(t, recent("what-if"));
  await settled(page);
  assert.doesNotMatch(await page.locator("main").innerText(), /Select a bar/);
  await type(page, "Smoking, as a number", "-50");
  await page.getByLabel("Kind of change in smoking").selectOption("true");
  await page.getByText(/50% \(relative\) lower is now 8\.\d+ percentage points lower/).waitFor();
  // Half of the 17% who smoke.
  assert.match(await page.getByLabel("Smoking, as a number").inputValue(), /^-8\.\d\d?$/);
  await page.getByText("Select a bar").waitFor();
});

test("the largest intervention leads, wherever it comes, and the report says what each changed", async (t) => {
  const page = await open(t, recent("project"));
  await upload(page, "parameter,item,treatment,value\nshift,sbp,A,-1\nshift,sbp,B,-2\nshift,sbp,C,-6\n");
  await page.getByText("Added mine.csv").waitFor();
  assert.match(await settled(page), /^“C” would prevent[^]*“B” would prevent .* “A” would prevent/);
  await unfold(page);
  assert.match(String(await savedFrom(page, "prevented", "CSV")), /\bA\b.*\bB\b.*\bC\b|\bC\b.*\bB\b.*\bA\b/);
  await press(page, "Export");
  assert.match(String(await saved(page, "Brief as HTML")), /C: Lowers systolic blood pressure by 6 mmHg[^<]* from 125\.5 mmHg to 119\.5 mmHg/);
});

test("a chart by group leaves none out, and an exported chart names its place, years and source", async (t) => {
  const page = await open(t, site.url);
  const areas = [...Array(25).keys()].map((area) => `Area ${area + 1}`);
  const rows = areas.map((area) => `population,,${area},9000\ndeaths,start,${area},90\ndeaths,end,${area},60`);
  const tables = [["Areas", `parameter,period,stratum,value\n${rows.join("\n")}`]];
  await upload(page, JSON.stringify({ chd_impact: 1, tables, seed: 1 }), "scenario.json");
  await page.getByText("750 fewer").first().waitFor();
  await unfold(page);
  const chart = String(await savedFrom(page, "by-stratum", "SVG"));
  areas.forEach((area) => assert.match(chart, new RegExp(`${area}\\b`)));

  const first = await open(t, site.url);
  await settled(first);
  const words = String(await savedFrom(first, "waterfall", "SVG")).replace(/\s*<[^>]*>\s*/g, " ").replace(/ +/g, " ");
  assert.match(words, /United States.*2000 to 2019.*Source/);
});

test("a factor has one sign in every chart, and no figure is more precise than its interval", async (t) => {
  const page = await open(t, site.url);
  await settled(page);
  await unfold(page);
  for (const panel of ["waterfall", "contributions"]) {
    await page.locator(`#${panel} summary`).click();
    assert.match(await page.locator(`#${panel} tr`, { hasText: "Diabetes" }).innerText(), /−\d\d,000\s+\(−\d+,000 to −\d+,000\)/);
  }
});

test("Inputs can be searched for the words that the page shows", async (t) => {
  const page = await open(t, site.england);
  await press(page, "Inputs");
  await page.getByLabel("Search").fill("After a heart attack Statins Uptake (end) Q5");
  await page.getByText("1 number found.", { exact: true }).waitFor();
});

test("a dose and a budget change the recommendation, and it comes back from a link", async (t) => {
  const page = await open(t, site.url + link("us-2000-2019@2", { view: "decide", draws: 40 }));
  assert.match(await settled(page), /^At \$50,000 a QALY, the best buy/);
  await type(page, "Budget, as a number", "6.2 billion");
  assert.match(await settled(page), /^With \$6\.2 billion, the best buys? for the United States [^\n]*less salt/);
  await type(page, "Dose of less salt, as a number", "0.1");
  const changed = await settled(page);
  assert.match(changed, /^With \$6\.2 billion[^]*smoke-free law/);
  assert.equal(await settled(await open(t, page.url())), changed);
});
