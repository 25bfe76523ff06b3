// Writing a policy on the page, as a new user would. src/engine/tests/policies.rs has the finer points.
import assert from "node:assert/strict";
import { test } from "node:test";
import { figures, open, site, type } from "./session.js";
import { idle, link, press, saved, settled } from "./support.js";

const EACH = "Cost each year for each person on it";

async function start(t, view, preset = "us-2019") {
  const page = await open(t, site.url + link(preset, { view, draws: 8 }));
  await settled(page);
  await page.getByText("Write your own policy").click();
  return page;
}

async function submit(page, button, entries) {
  const form = page.locator("form", { has: page.getByRole("button", { name: button, exact: true }) });
  for (const [label, text] of Object.entries(entries)) {
    const control = form.locator("label", { has: page.locator(`span:text-is("${label}")`) }).locator("input, select");
    if ((await control.evaluate((own) => own.tagName)) === "SELECT") await control.selectOption(text);
    else await control.fill(text);
  }
  await form.getByRole("button", { name: button, exact: true }).click();
  await idle(page);
}

const add = (page, name, entries) => submit(page, "Add the policy", { "Name of the policy": name, ...entries });
const card = (page, name) => page.getByRole("group", { name, exact: true });

async function results(page) {
  await settled(page);
  await press(page, "Export");
  const all = figures(await saved(page, "Results as CSV"));
  await press(page, "Export");
  return (keys) => Number(all.get(keys)[0]);
}

test("a policy is charged for its own people, and adding it again replaces its values", async (t) => {
  const page = await start(t, "decide");
  await add(page, "Old", { Amount: "-5", "From age": "75", "To age": "84", [EACH]: "100" });
  assert.equal(await page.getByLabel(EACH).inputValue(), "");
  let value = await results(page);
  assert.ok(Math.abs(value("programme_cost,Old") / 16e9 - 1) < 0.1 && value("in_best_mix,Old") === 1);

  await add(page, "Old", { "Kind of change": "relative", Amount: "-1%", "From age": "75", "To age": "84" });
  assert.match(await card(page, "Old").innerText(), /Lowers systolic blood pressure by 1% for everyone aged 75 to 84\. [\d.]+% of all adults are on it\.\n/);
  value = await results(page);
  assert.equal(value("programme_cost,Old"), 0);

  await type(page, "Dose of old, as a number", "2");
  await press(page, "Remove Old");
  await card(page, "Old").waitFor({ state: "detached" });
  assert.match(await settled(page), /the best buy/);
});

test("a taken name is refused, a doubtful amount is queried, and what was typed stays", async (t) => {
  const page = await start(t, "decide");
  await add(page, "Tobacco tax", { "What it changes": "smoking", "Kind of change": "relative", Amount: "-10%" });
  await page.getByText("the name “Tobacco tax” is taken").waitFor();
  await add(page, "Mine", { "What it changes": "sbp", "Kind of change": "add", Amount: "−5%" });
  await page.getByText("Do you mean −5% of today's level, or −5 mmHg?").waitFor();
  assert.equal(await page.getByLabel("Amount", { exact: true }).inputValue(), "−5%");
  assert.equal(await page.locator(".card").count(), 9);
});

test("parts keep their own years and ages, and the report says what they do", async (t) => {
  const page = await start(t, "project");
  await add(page, "X", { Amount: "-5", "From age": "55", "First year": "2019" });
  const first = (await results(page))("chd_deaths_prevented,X");
  assert.equal(await page.locator(".card").count(), 1);
  await add(page, "X", { "What it changes": "smoking", "Kind of change": "relative", Amount: "-50", "First year": "2027" });
  assert.ok((await results(page))("chd_deaths_prevented,X") > first);
  await press(page, "Export");
  assert.match(String(await saved(page, "Brief as HTML")), /by 5 mmHg for everyone aged 55 and over\.[^<]* Lowers smoking by 50%/);
});

test("a dose of 0 is left out, and a few people gain their share", async (t) => {
  const page = await start(t, "decide", "us-2019@2");
  await type(page, "Dose of less salt, as a number", "0");
  await page.getByText(/ 5 options are worth more/).waitFor();
  const statins = { "What it changes": "ldl", "Kind of change": "relative", Amount: "-29%", [EACH]: "100" };
  await add(page, "All", statins);
  await add(page, "Few", { ...statins, Reach: "8%" });
  const value = await results(page);
  assert.ok(Math.abs(value("qalys_gained,Few") / value("qalys_gained,All") / 0.08 - 1) < 0.03);
});

test("an open card's form follows undo and reset, and keeps nothing for another card", async (t) => {
  const page = await start(t, "decide");
  const amount = (name) => card(page, name).getByLabel("Amount", { exact: true });
  await press(page, "Open More statins");
  await submit(page, "Save", { Amount: "-40%", "Last year": "2024" });
  await card(page, "More statins").getByText(/by 40% .* until the end of 2024/).waitFor();
  await press(page, "Undo");
  await card(page, "More statins").getByText(/by 29%/).waitFor();
  assert.equal(await amount("More statins").inputValue(), "-29%");
  await card(page, "More statins").getByLabel("Last year").fill("2025");
  await press(page, "Open Less salt");
  assert.equal(await amount("Less salt").inputValue(), "varies");
  assert.equal(await card(page, "Less salt").getByLabel("Last year").inputValue(), "");
});
