import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { open, site, upload } from "./session.js";
import { idle, press, ROOT, saved, settled } from "./support.js";

async function importDownload(page, name) {
  await page.getByLabel("Choose downloads").setInputFiles(path.join(ROOT, "tests/fixtures/downloads", name));
  await page.getByText("The numbers that were read").waitFor();
}

test("a WONDER download becomes an explained fall in deaths for a new population", async (t) => {
  const page = await open(t, site.url);
  await press(page, "Your data");
  await importDownload(page, "wonder.txt");
  await page.getByText("summed over Race").waitFor();
  await page
    .getByRole("group", { name: "Race" })
    .getByRole("combobox", { name: "Keep" })
    .selectOption("White");
  await page.getByRole("row", { name: "Population (start) · Men 45-54 120,000" }).waitFor();
  await page.getByRole("group", { name: "Race" }).getByRole("combobox", { name: "Keep" }).selectOption("");
  await page.getByRole("row", { name: "Population (start) · Men 45-54 160,000" }).waitFor();
  await page.locator("#import").getByLabel("Name of the population").fill("Exampleland");
  await press(page, "Start a new model with them");
  await page.getByText("Exampleland had 2,400 fewer coronary deaths in 2020").waitFor();

  await importDownload(page, "blood-pressure.csv");
  await press(page, "Add them to the model of Exampleland");
  await page.getByRole("row", { name: "Systolic blood pressure ✓ Complete" }).waitFor();
  await press(page, "See the result");
  // 400, 800, 1200 and 1600 men and half as many women, with Bajekal's betas for a fall of 5 mmHg.
  const prevented = (deaths, betas) =>
    betas.reduce((sum, beta, band) => sum + deaths * (band + 1) * (1 - Math.exp(-5 * beta)), 0);
  const expected =
    prevented(400, [0.035, 0.032, 0.027, 0.0212]) + prevented(200, [0.046, 0.035, 0.032, 0.026]);
  assert.match(
    await settled(page),
    new RegExp(`risk factors prevented or postponed ${Math.round(expected)} `),
  );
});

test("an empty model is filled in from its template, and a failed import changes nothing", async (t) => {
  const page = await open(t, site.url);
  await press(page, "Your data");
  await page.getByLabel("Age bands").fill("55-64");
  await press(page, "Start my own model");
  const template = String(await saved(page, "Template as CSV"));
  const filled = template
    .replace(/^(population,.*?55-64,,)/gm, "$1100000")
    .replace(/^(deaths,,,,start,.*?55-64,,)/gm, "$1300")
    .replace(/^(deaths,,,,end,.*?55-64,,)/gm, "$1200");
  await upload(page, filled, "filled.csv", "Add a filled template");
  await page.getByText("had 200 fewer coronary deaths").waitFor();
  const address = page.url();
  await upload(
    page,
    "measure,sex,age,metric,year,val\n1,1,25,1,2017,5\n1,2,25,1,2017,6\n",
    "codes.csv",
    "Choose downloads",
  );
  await page.getByText("ID codes in place of names").waitFor();
  assert.equal(page.url(), address);
});

test("the grid marks an edit, refuses a bad one, and can undo and reset", async (t) => {
  const page = await open(t, site.url);
  await press(page, "Inputs");
  await page.getByLabel("Search").fill("post_mi statin end Q5");
  await page.getByText("Rows: 1", { exact: true }).waitFor();
  const value = page.getByLabel(/^Value of/);
  const type = (text) => value.fill(text).then(() => value.press("Enter")).then(() => idle(page));
  await type("90%");
  await page.locator(".input.changed").waitFor();
  assert.ok(new URL(page.url()).hash.length < 400);
  await type("91");
  assert.match(await page.getByRole("alert").innerText(), /write 91%/);
  assert.equal(await value.inputValue(), "0.9");
  await type("0.85");
  await press(page, "Undo");
  await idle(page);
  assert.equal(await value.inputValue(), "0.9");
  await page.getByRole("button", { name: /^Reset Uptake/ }).click();
  await idle(page);
  assert.equal(await value.inputValue(), "0.781");
});

test("templates upload again unchanged, and cells can be pasted", async (t) => {
  const page = await open(t, site.url);
  await press(page, "Inputs");
  for (const format of ["CSV", "xlsx"]) {
    await upload(page, await saved(page, `Template as ${format}`), `inputs.${format}`);
    await page.getByText(`inputs.${format} holds the same numbers as the model`).waitFor();
  }
  await page.getByText("Paste cells from a spreadsheet").click();
  await page.getByLabel("Cells, with their headings").fill("Parameter\tItem\tValue\nbeta\tfruit_veg\t-0,05");
  await press(page, "Read the cells");
  await page.getByText("from −0.041 to −0.05").waitFor();
});

test("markup in a label of one's own stays text", async (t) => {
  const label = '=<img src=x onerror="alert(1)">';
  const page = await open(t, site.url);
  await press(page, "Inputs");
  await page.getByText("Add a treatment or a patient group").click();
  const form = page.locator("form", { hasText: "Add the treatment" });
  const typed = { group: label, name: "Drug", end: "50%", rrr: "0.2", patients: "100,000", fatality: "0.1" };
  for (const [name, text] of Object.entries(typed)) await form.locator(`[name=${name}]`).fill(text);
  await press(page, "Add the treatment");
  await press(page, "Explain the past");
  await settled(page);
  await page.locator("#contributions summary").click();
  assert.match(await page.locator("#contributions tr", { hasText: label }).innerText(), /1,000/);
  assert.equal(await page.locator("img").count(), 0);
  assert.match(String(await saved(page, "CSV of What made the difference")), /^"'=<img/m);
  assert.match(String(await saved(page, "SVG of What made the difference")), /=&lt;img/);
});
