// From the first screen to a council's own answer. src/engine/tests/areas.rs has the finer points.
import assert from "node:assert/strict";
import { test } from "node:test";
import { open, site, type } from "./session.js";
import { idle, press, settled } from "./support.js";

test("an area is found by typing, is fetched only then, and outlasts a reload", async (t) => {
  const asked = [];
  const prepare = (context) => context.on("request", (request) => asked.push(request.url()));
  const page = await open(t, site.url, { prepare, serviceWorkers: "block" });
  const hasFetched = () => asked.some((url) => url.includes("england-areas"));
  const headline = (place) => page.locator(".headline", { hasText: place }).waitFor({ timeout: 120_000 });
  await page.getByLabel("Population").selectOption("england-2019");
  await page.getByText("Project forward", { exact: true }).first().click();
  await headline("England");
  const field = page.getByLabel("Council or care board");
  assert.equal(await field.evaluate((input) => input.list.options.length), 314 + 42);
  assert.ok(!hasFetched());

  await field.fill("bradford");
  await field.press("Enter");
  await headline("Bradford");
  await idle(page);
  assert.ok(hasFetched());
  assert.match(await page.locator(".summary").innerText(), /estimated from national ones/);

  await page.reload();
  await headline("Bradford");
  assert.equal(await field.inputValue(), "Bradford");

  await idle(page);
  await press(page, "Settings");
  await type(page, "Draws", "100");
  await press(page, "Settings");
  await press(page, "Decide");
  await headline(/best buys? for Bradford/);
  await idle(page);
  await type(page, "Budget a year, in GBP", "£1.5 million a year");
  await page.getByRole("button", { name: "Compare for the most deprived Stop-smoking service" }).click();
  await page.locator(".card", { hasText: "Stop-smoking service (most deprived)" }).waitFor();
  await idle(page);
  const finding = await settled(page);
  assert.match(finding, /^With £1\.5 million a year[^]*costs £\d[^]*pays? back[^]*narrows the gap/);
  assert.doesNotMatch(finding, /\$/);
  assert.match(await page.locator(".summary").innerText(), /estimated from national ones/);

  await page.locator(".sections > details > summary", { hasText: "For whom" }).click();
  assert.match(await page.locator("#equity").innerText(), /counts 6\.6 times as much/);
  assert.ok(await page.locator("#net-health canvas").isVisible());
});
