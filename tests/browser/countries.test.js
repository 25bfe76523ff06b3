// A ministry's question, from one file of three countries with invented deaths.
import assert from "node:assert/strict";
import { test } from "node:test";
import { open, site, type, upload } from "./session.js";
import { idle, press, settled } from "./support.js";

function download() {
  const lines = ["Country,Year,Sex,Age,Cause,Deaths,Population"];
  for (const [country, people, fall] of [["Poland", 1.1e6, 0.97], ["Czechia", 3.2e5, 0.96], ["Germany", 2.6e6, 0.98]])
    for (const year of [2010, 2015, 2019])
      for (const [sex, rate] of [["Male", 3e-4], ["Female", 1e-4]])
        for (let age = 35; age < 85; age += 5)
          for (const [cause, share] of [["Ischemic heart disease", 1], ["Stroke", 0.5]]) {
            const deaths = share * people * rate * 1.09 ** (age - 35) * fall ** (year - 2010);
            lines.push([country, year, sex, `${age}-${age + 4}`, cause, Math.round(deaths), people].join());
          }
  return lines.join("\n");
}

test("a country meets its target in its own money, beside two neighbours from the same file", async (t) => {
  const page = await open(t, site.url);
  await settled(page);
  await press(page, "Your data");
  await type(page, "Country or region", "Poland");
  await upload(page, download(), "deaths.csv", "Choose downloads");
  await press(page, "Start this population's model");
  await page.getByText("In 2019, Poland had").waitFor();
  await press(page, "Settings");
  await type(page, "Draws", "40");
  await press(page, "Settings");

  await press(page, "Project forward");
  await page.locator("#target canvas").waitFor();
  assert.match(await settled(page), /on borrowed smoking[^]*a target of a third below 2015 by 2030\. It is met in/);

  await press(page, "Decide");
  await page.getByLabel("Spend it on").selectOption("target");
  await page.locator(".headline", { hasText: "early deaths" }).waitFor();
  assert.doesNotMatch(await settled(page), /\$/);
  await page.getByLabel("What a QALY is worth, in PLN").waitFor();

  await press(page, "Side by side");
  for (const neighbour of ["Czechia", "Germany"]) {
    await type(page, "Add a neighbour from the same downloads", neighbour);
    await page.getByRole("columnheader", { name: neighbour }).waitFor();
  }
  await idle(page);
  await page.getByRole("combobox", { name: "As", exact: true }).selectOption("true");
  await page.getByText("Poland has the highest figure").or(page.getByText("Germany has the highest figure")).first().waitFor();
  await page.reload();
  await page.getByRole("heading", { name: "Poland beside Czechia and Germany" }).waitFor();
});
