// What the page says about its own figures: corrections, newer revisions, its self-check and its prices.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { figures, open, site, type } from "./session.js";
import { command, idle, link, press, saved, settled, unfold } from "./support.js";

const stored = async (name) =>
  JSON.parse(await readFile(new URL(`../fixtures/v1-decide/${name}.json`, import.meta.url), "utf8"));
const linkTo = (scenario) =>
  site.url + command(["link", "-"], JSON.stringify({ ...scenario, view: "decide", draws: 100 }));

test("a stored scenario says what was corrected, and is offered the new revision with both headlines", async (t) => {
  const page = await open(t, linkTo(await stored("budget")));
  const before = await settled(page);
  const [corrections, offer] = await page.locator(".note.update").allInnerTexts();
  assert.match(corrections, /methods have been corrected[^]*means of the draws/);
  assert.match(offer, /Now: .*QALY[^]*With revision 3: .*QALY/);

  await press(page, "Understood");
  await idle(page);
  assert.equal(await settled(page), before);
  await page.reload();
  assert.equal(await settled(page), before);
  assert.equal(await page.locator(".note.update").count(), 1);

  await press(page, "Use revision 3");
  await page.locator(".note.update").waitFor({ state: "detached" });
  assert.notEqual(await settled(page), before);
  const now = JSON.parse(command(["link", "--file", page.url()]));
  assert.deepEqual([now.preset, now.tables], [["us-2019", 3], (await stored("budget")).tables]);
});

test("the self-check is shown, and a failure is said beside the finding", async (t) => {
  for (const [preset, said] of [
    ["us-2019", /passes all \d+ of its own checks/],
    ["us-2019@1", /fails \d+ of its own checks/],
  ]) {
    const page = await open(t, site.url + link(preset, { view: "project", draws: 100 }));
    await settled(page);
    if (preset.includes("@")) assert.match(await page.locator("main").innerText(), said);
    await unfold(page);
    const text = await page.locator("main").innerText();
    assert.match(text, said);
    assert.match(text, /Life expectancy of women at 85/);
  }
});

test("a currency needs its price level, and then converts every cost", async (t) => {
  const country = await stored("country");
  const page = await open(t, linkTo({ ...country, settings: { sampler: "quick" } }));
  const cost = async () => {
    await settled(page);
    await press(page, "Export");
    const csv = await saved(page, "Results as CSV");
    await press(page, "Export");
    return Number(figures(csv).get("programme_cost,salt")[0]);
  };
  const dollars = await cost();
  await type(page, "Currency", "INR");
  assert.match(await page.locator("body").innerText(), /the price level is missing/);
  assert.doesNotMatch(await settled(page), /INR/);

  await page.getByLabel("Currency", { exact: true }).fill("INR");
  await type(page, "Cost of $1 of US care", "20");
  assert.match(await settled(page), /^At 1 million INR a QALY/);
  assert.ok(Math.abs((await cost()) / dollars - 20) < 1e-9);
});

test("a budget goes on the greatest net benefit, unless the most QALYs are asked for", async (t) => {
  const settings = { sampler: "quick", threshold: 5000, budget: 1e12, objective: "net_benefit" };
  const page = await open(t, site.url + link("us-2019@2", { view: "decide", draws: 100, settings }));
  assert.doesNotMatch((await settled(page)).split("\n")[0], /4 more|statins/);
  await page.getByLabel("Spend it on").selectOption("qalys");
  await idle(page);
  assert.match((await settled(page)).split("\n")[0], / and 4 more policies/);
});
