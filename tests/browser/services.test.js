// From the first screen to a yearly budget's business case. src/engine/tests/policies.rs has the finer points.
import assert from "node:assert/strict";
import { test } from "node:test";
import { nextYear, open, savedFrom, site, type } from "./session.js";
import { idle, press, settled } from "./support.js";

const BUDGET = 1.5e6;

/** The rows of a panel's table, without its headings. */
async function rows(page, panel) {
  const lines = String(await savedFrom(page, panel, "CSV")).trim().split(/\r?\n/);
  return lines.slice(1).map((line) => line.split(","));
}

test("a yearly budget compares the services at equal spend, is divided, and gets a business case", async (t) => {
  const page = await open(t, site.url);
  const first = nextYear();
  await idle(page);
  await press(page, "Decide");
  await page.getByText("The library: 8 more").waitFor();
  assert.equal(await page.locator(".card:visible").count(), 5);

  await type(page, "Budget a year, in USD", "$1.5 million a year");
  const finding = await settled(page);
  assert.match(finding, /^With \$1\.5 million a year, the best buys? for the United States/);
  assert.match(finding, /in an average year, spend \$[\d.,]+( million)? on /i);

  const compared = await page.locator("#equal-spend").innerText();
  assert.match(compared, /^For \$1\.5 million a year, /);
  assert.ok(compared.includes(`scaled to spend that much in an average year from ${first} to ${first + 9}`), compared);
  assert.ok(await page.locator("#equal-spend canvas").isVisible());
  const services = (await rows(page, "equal-spend")).map(([name]) => name);
  assert.deepEqual(services.sort(), ["Finding high blood pressure", "Statins by risk", "Stop-smoking service"]);

  const division = await page.locator("#division").innerText();
  assert.match(division, /^How to divide \$1\.5 million a year/);
  const [, sum, million] = division.match(/is greatest in \d{4}, at \$([\d.,]*\d)( million)?/);
  const dearest = Number(sum.replaceAll(",", "")) * (million ? 1e6 : 1);
  assert.ok(dearest > 0.9 * BUDGET && dearest <= BUDGET, division);

  assert.match(await page.locator("#spending").innerText(), /^The health budget's part of what is recommended (pays back in|does not pay back by) \d{4}/);
  assert.ok(await page.locator("#spending canvas").isVisible());
  const years = (await rows(page, "spending")).map(([year]) => Number(year));
  assert.deepEqual(years, Array.from({ length: 10 }, (_, index) => first + index));
  await page.locator(".sections > details > summary", { hasText: "The business case" }).click();
  assert.match(await page.locator("#payback").innerText(), new RegExp(`by ${first + 9}[^]*Payback year`));
  assert.match(await page.locator("#payers").innerText(), /Health budget[^]*Industry/);
});
