import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import axe from "axe-core";
import { open, site } from "./session.js";
import { link, press, ROOT, settled, unfold } from "./support.js";

async function check(page, where) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
  const grave = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  assert.deepEqual(
    grave.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    [],
    where,
  );
  assert.ok(
    await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth),
    `${where} fits the width`,
  );
  const words = await page.locator("main").innerText();
  // The methods give the table's own names on purpose.
  if (where !== "Methods and validation") assert.equal(words.match(/\b[a-z]+_[a-z_]+\b|nsteacs/)?.[0], undefined, where);
  const clipped = await page.evaluate(() =>
    [...document.querySelectorAll(".input > input, .slider input:not([type]), .panel .scroller")]
      .filter((part) => part.checkVisibility() && part.scrollWidth > part.clientWidth + 1)
      .map((part) => part.value ?? part.closest(".panel").id),
  );
  assert.deepEqual(clipped, [], `${where} clips nothing`);
}

for (const [width, colorScheme] of [
  [1280, "light"],
  [360, "dark"],
]) {
  test(`every view is accessible at ${width} px, ${colorScheme}`, async (t) => {
    const page = await open(t, site.url + link("england-2000-2007", { draws: 100 }), {
      viewport: { width, height: 800 },
      colorScheme,
    });
    await settled(page);
    await unfold(page);
    await page.locator("#inequality .figure").first().click();
    await check(page, "the working");
    await press(page, "Close");
    const views = {
      "Explain the past": "Settings",
      "What if": "Export",
      Inputs: "Open",
      "Your data": "",
      "Methods and validation": "",
      "Project forward": "",
      Decide: "",
    };
    for (const [view, drawer] of Object.entries(views)) {
      if (view === "Project forward") await page.getByRole("combobox", { name: "Population" }).selectOption("us-ses-2015");
      if (view === "Decide") await page.goto(site.url + link("us-2019", { draws: 40, view: "decide" }));
      if (view === "Decide") await page.getByText("best buy").waitFor();
      await press(page, view);
      await unfold(page);
      if (drawer) await press(page, drawer);
      if (view === "Your data") {
        await page
          .getByLabel("Choose downloads")
          .setInputFiles(path.join(ROOT, "tests/fixtures/downloads/wonder.txt"));
        await page.getByText("The numbers that were read").waitFor();
      }
      await page.evaluate(() =>
        [...document.querySelectorAll("details")].slice(0, 3).forEach((details) => (details.open = true)),
      );
      await check(page, view);
    }
  });
}

test("the working opens and closes by keyboard alone", async (t) => {
  const page = await open(t, site.url);
  await settled(page);
  const tabTo = async (selector) => {
    for (let presses = 0; presses < 40 && !(await page.locator(`${selector}:focus`).count()); presses++)
      await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
  };
  await tabTo("#waterfall summary");
  await page.locator("#waterfall table").waitFor();
  await tabTo("#waterfall .figure");
  await page.getByRole("dialog").getByText("Cell by cell").waitFor();
  await page.keyboard.press("Escape");
  await page.locator("#waterfall .figure:focus").waitFor();
});
