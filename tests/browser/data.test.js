import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { figures, nextYear, open, savedFrom, site, type, upload } from "./session.js";
import { idle, press, ROOT, saved, settled, unfold } from "./support.js";

async function importDownload(page, name) {
  await page.getByLabel("Choose downloads").setInputFiles(path.join(ROOT, "tests/fixtures/downloads", name));
  await page.getByText("The numbers that were read").waitFor();
}

test("a WONDER download becomes an explained fall in deaths for a new population", async (t) => {
  const page = await open(t, site.england);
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
  await page.getByLabel("Trial effects").first().selectOption("england-2000-2007");
  await page.locator("#import").getByLabel("Name of the population").fill("Exampleland");
  await press(page, "Start this population's model");
  await page.getByText("In 2020, Exampleland had 2,400 fewer coronary deaths").waitFor();
  await press(page, "Your data");

  await importDownload(page, "blood-pressure.csv");
  await press(page, "Add them to the model of Exampleland");
  await page.getByRole("row", { name: "Systolic blood pressure ✓ Complete" }).waitFor();
  await press(page, "See the result");
  // 400, 800, 1200 and 1600 men and half as many women, with Bajekal's betas for a fall of 5 mmHg.
  const prevented = (deaths, betas) =>
    betas.reduce((sum, beta, band) => sum + deaths * (band + 1) * (1 - Math.exp(-5 * beta)), 0);
  const expected =
    prevented(400, [0.035, 0.032, 0.027, 0.0212]) + prevented(200, [0.046, 0.035, 0.032, 0.026]);
  assert.match(await settled(page), /is not modelled, since no treatments were entered/);
  await press(page, "Export");
  assert.ok(Math.abs(figures(await saved(page, "Results as CSV")).get("risk_factor_dpp")[0] - expected) < 1e-6);
});

test("a table in an unknown language is mapped by hand, and a failed check needs the user's word", async (t) => {
  const page = await open(t, site.england);
  await press(page, "Your data");
  const table = (people) => `nem;kor;halál;fő\nférfi;55-64;300;${people}\nnő;55-64;100;90000\nnő;65-74;250;70000\n`;
  await upload(page, table(90), "tábla.csv", "Choose downloads");
  await upload(page, "An institute.\nSeattle, 2022.\n", "citation.txt", "Choose downloads");
  await page.getByRole("group", { name: "The first lines of tábla.csv" }).waitFor();
  for (const [column, role] of [["nem", "sex"], ["halál", "deaths"], ["fő", "population"]])
    await page.getByRole("group", { name: column, exact: true }).getByRole("combobox", { name: "Is" }).selectOption(role);
  await type(page, "“férfi” means", "male");
  await type(page, "“nő” means", "female");
  await page.getByText("One group has 300 deaths among 90 people").waitFor();
  await page.getByRole("img", { name: /Coronary death rates by age/ }).waitFor();
  assert.equal(await page.getByRole("button", { name: "Start this population's model" }).count(), 0);
  await upload(page, table(80000), "tábla.csv", "Choose downloads");
  await page.getByRole("button", { name: "Start this population's model" }).waitFor();
  await press(page, "Remove citation.txt");
  assert.deepEqual(await page.locator("#import .chip p").allInnerTexts(), ["tábla.csv"]);
});

test("an empty model is filled in from its template, and a failed import changes nothing", async (t) => {
  const page = await open(t, site.england);
  await press(page, "Your data");
  await page.getByText("Or start with an empty model").click();
  await page.getByLabel("Age bands").fill("55-64");
  await press(page, "Start my own model");
  const template = String(await saved(page, "Template as CSV"));
  const filled = template
    .replace(/^("Population, in \d+: \w+ 55-64",people,)/gm, "$1100000")
    .replace(/^("Coronary deaths, in 2000: \w+ 55-64",deaths,)/gm, "$1300")
    .replace(/^("Coronary deaths, in 2020: \w+ 55-64",deaths,)/gm, "$1200");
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
  const page = await open(t, site.england);
  await press(page, "Inputs");
  await page.getByLabel("Search").fill("post_mi statin end Q5");
  await page.getByText("1 number found.", { exact: true }).waitFor();
  const value = page.getByLabel(/^Value of/);
  const enter = (text) => value.fill(text).then(() => value.press("Enter")).then(() => idle(page));
  await enter("90%");
  await page.locator(".cell.changed").waitFor();
  assert.ok(new URL(page.url()).hash.length < 400);
  await enter("91");
  assert.match(await page.getByRole("alert").innerText(), /write 91%/);
  assert.equal(await value.inputValue(), "0.9");
  await enter("0.85");
  await press(page, "Undo");
  await idle(page);
  assert.equal(await value.inputValue(), "0.9");
  await page.getByRole("button", { name: /^Reset Uptake/ }).click();
  await idle(page);
  assert.equal(await value.inputValue(), "0.781");
});

test("templates upload again unchanged, and cells can be pasted", async (t) => {
  const page = await open(t, site.england);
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
  const page = await open(t, site.england);
  await press(page, "Inputs");
  await page.getByText("Add a treatment or a patient group").click();
  const form = page.locator("form", { hasText: "Add the treatment" });
  const typed = { group: label, name: "Drug", end: "50%", rrr: "0.2", patients: "100,000", fatality: "0.1" };
  for (const [name, text] of Object.entries(typed)) await form.locator(`[name=${name}]`).fill(text);
  await press(page, "Add the treatment");
  await press(page, "Explain the past");
  await settled(page);
  await unfold(page);
  await page.locator("#contributions summary").click();
  assert.match(await page.locator("#contributions tr", { hasText: label }).innerText(), /1,000/);
  assert.equal(await page.locator("img").count(), 0);
  assert.match(String(await savedFrom(page, "contributions", "CSV")), /^"'=<img/m);
  assert.match(String(await savedFrom(page, "contributions", "SVG")), /=&lt;img/);
});

/** Made-up figures for Poland, in the layouts of IHME, NCD-RisC and the WHO's observatory. */
function threeDownloads() {
  const keys = (ages) => [2000, 2017].flatMap((year) => [0, 1].flatMap((sex) => ages.map((age) => [year, sex, age])));
  const gbd = keys([...Array(12).keys()]).flatMap(([year, sex, step]) => {
    const [age, people] = [step < 11 ? `${30 + 5 * step} to ${34 + 5 * step}` : "85 plus", 1.5e6 - 1.1e5 * step];
    const rate = (10 * 1.65 ** step * (year === 2000 ? 1 : 0.6)) / (1 + sex);
    const row = (metric, value) => `Deaths,Poland,${["Male", "Female"][sex]},${age},Ischemic heart disease,${metric},${year},${value},${value * 1.1},${value * 0.9}`;
    return [row("Number", (rate * people) / 1e5), row("Rate", rate)];
  });
  const levels = (line) => keys([0]).map(([year, sex]) => line(year, sex, year === 2000));
  const files = {
    "IHME-GBD.csv": ["measure,location,sex,age,cause,metric,year,val,upper,lower", ...gbd],
    "NCD_RisC.csv": [
      "Country/Region/World,ISO,Sex,Year,Mean systolic blood pressure (mmHg)",
      ...levels((year, sex, isStart) => `Poland,POL,${["Men", "Women"][sex]},${year},${isStart ? 136 : 132}`),
    ],
    "GHO.csv": [
      "Indicator,Location,Period,Dim1,FactValueNumeric",
      ...levels((year, sex, isStart) => `Estimate of current tobacco smoking prevalence (%),Poland,${year},${["Male", "Female"][sex]},${isStart ? 40 : 28}`),
    ],
  };
  return Object.entries(files).map(([name, lines]) => ({ name, mimeType: "text/csv", buffer: Buffer.from(lines.join("\n")) }));
}

test("three downloads answer every question for one population, in ten actions", async (t) => {
  const page = await open(t, site.url);
  const first = nextYear();
  const steps = [
    [() => press(page, "Use your own country's data"), "Which country or region"],
    [() => type(page, "Country or region", "Poland"), "What to download"],
    [() => page.getByLabel("Choose downloads").setInputFiles(threeDownloads()), "The numbers that were read"],
    [() => press(page, "Start this population's model"), /explain \d+% of the fall in coronary deaths in Poland/],
    [() => press(page, "What if"), "Nothing changes yet in Poland"],
    [() => press(page, "A quarter fewer smokers"), /would prevent or postpone about [\d,]+ deaths a year in Poland/],
    [() => press(page, "Project forward"), new RegExp(`^Poland would have about [\\d,]+ coronary deaths a year from ${first}`)],
    [() => type(page, "Years", "20"), new RegExp(`^Poland would have .* from ${first} to ${first + 19}`)],
    [() => press(page, "Decide"), /the best buys? for Poland/],
  ];
  assert.ok(steps.length <= 10);
  for (const [act, shown] of steps) {
    await act();
    await page.getByText(shown).first().waitFor();
    assert.deepEqual(await page.locator("[role=alert], .note.problem").allInnerTexts(), []);
  }
  await page.getByText("Costs are assumed: England's, at this country's income, in PLN").waitFor();
});
