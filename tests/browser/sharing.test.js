import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import { figures, open, savedFrom, site, STATINS, upload } from "./session.js";
import { command, idle, link, press, ROOT, saved, settled, unfold } from "./support.js";

const fixture = (name) => readFile(path.join(ROOT, "tests/fixtures/v1", name), "utf8");

async function withWork(t) {
  const page = await open(t, site.england);
  await idle(page);
  await upload(page, STATINS);
  await page.getByText("Added mine.csv").waitFor();
  return [page, await settled(page)];
}

test("work survives a reload and a new visit, and back and forward work", async (t) => {
  const [page, work] = await withWork(t);
  await page.reload();
  assert.equal(await settled(page), work);
  await press(page, "What if");
  await page.getByText("Nothing changes yet").waitFor();
  await page.goBack();
  await page.getByText("England had").waitFor();
  assert.equal(await settled(page), work);
  await page.goForward();
  await page.getByText("Nothing changes yet").waitFor();
  await press(page, "Project forward");
  await press(page, "Explain the past");
  await idle(page);
  const later = await page.context().newPage();
  await later.goto(site.url);
  assert.equal(await settled(later), work);
});

test("a slider that is dragged for five seconds is where it was left after a reload", async (t) => {
  const page = await open(t, site.url + link("ontario-2005", { draws: 0 }));
  const slider = page.getByRole("slider", { name: "Benchmark for all uptakes" });
  const answers = await slider.evaluate(async (input) => {
    const seen = new Set();
    const move = (value) => {
      input.value = value;
      input.dispatchEvent(new Event("input", { bubbles: true }));
      seen.add(document.querySelector(".headline").textContent);
      return new Promise((resolve) => setTimeout(resolve, 4));
    };
    for (let step = 0, end = Date.now() + 5000; Date.now() < end; step++) await move(40 + (step % 59));
    await move(99);
    input.dispatchEvent(new Event("change", { bubbles: true }));
    return seen.size;
  });
  assert.ok(answers > 5, "the estimate follows the hand");
  const left = await settled(page);
  await page.waitForTimeout(1000);
  assert.equal(await settled(await open(t, page.url())), left);
  await page.reload();
  assert.equal(await slider.inputValue(), "99");
});

test("Back never overwrites saved work", async (t) => {
  const [page, work] = await withWork(t);
  await page.goBack();
  await page.getByText("Your changes").waitFor({ state: "detached" });
  const later = await page.context().newPage();
  await later.goto(site.url);
  assert.equal(await settled(later), work);
  await later.close();
  await upload(page, STATINS.replace("95%", "85%"), "other.csv");
  await page.getByText("Added other.csv").waitFor();
  await press(page, "Open");
  await press(page, "Restore");
  assert.equal(await settled(page), work);
});

test("a typed field survives a change of view", async (t) => {
  const page = await open(t, site.url + link("us-2010", { draws: 0 }));
  const amount = async () => {
    await page.getByText("Write your own policy").click();
    return page.getByLabel("Amount", { exact: true });
  };
  await (await amount()).fill("-7");
  await page.getByLabel("Years", { exact: true }).fill("3");
  await press(page, "Inputs");
  await page.getByLabel("Search").fill("stroke");
  await press(page, "Project forward");
  assert.deepEqual([await (await amount()).inputValue(), await page.getByLabel("Years", { exact: true }).inputValue()], ["-7", "3"]);
  await press(page, "Inputs");
  assert.equal(await page.getByLabel("Search").inputValue(), "stroke");
});

test("opening a link keeps unsaved work, in the same tab or another", async (t) => {
  for (const isNewTab of [false, true]) {
    const [first, work] = await withWork(t);
    const page = isNewTab ? await first.context().newPage() : first;
    await page.goto(site.url + link("us-1980-2000"));
    await page.getByText("Your earlier work is kept").waitFor();
    assert.match(await settled(page), /in the United States/);
    await press(page, "Open");
    await press(page, "Restore");
    assert.equal(await settled(page), work);
  }
});

test("a damaged or newer link gets a message, and the work stays", async (t) => {
  const [page, work] = await withWork(t);
  const good = link("us-1980-2000");
  for (const [fragment, message] of [
    [good.slice(0, -9), "cut short or damaged"],
    [good.replace("#v1", "#v9"), "newer version"],
  ]) {
    const other = await page.context().newPage();
    await other.goto(site.url + fragment);
    await other.getByRole("alert").getByText(message).waitFor();
    assert.equal(await settled(other), work);
  }
});

test("links, files and browser storage of version 1 open", async (t) => {
  const [stored, shelf] = [
    await fixture("own-model.json"),
    JSON.stringify([await fixture("projection.json")]),
  ];
  const markov = (await fixture("projection.json")).replace("Less salt", "Less sugar");
  const kept = { "chd-impact.impact": stored, "chd-impact.markov": markov, "chd-impact.shelf": shelf };
  const localStorage = Object.entries(kept).map(([name, value]) => ({ name, value }));
  const page = await open(t, site.url, {
    storageState: { cookies: [], origins: [{ origin: new URL(site.url).origin, localStorage }] },
  });
  await page.getByText("Exampleland had 400 fewer").waitFor();
  await press(page, "Open");
  await page.locator("li", { hasText: "Less sugar" }).waitFor();
  await page.locator("li", { hasText: "Less salt", hasNotText: "Less sugar" }).getByRole("button", { name: "Restore" }).click();
  await page.getByText("“Less salt” would prevent").first().waitFor();
  await upload(page, await fixture("what-if.json"), "scenario.json", "Open a scenario file");
  await page.getByText("for Men 65-74 Q5").first().waitFor();
  assert.equal(
    await settled(await open(t, site.url + (await fixture("what-if.link")).trim())),
    await settled(page),
  );
});

test("a scenario too large for a link is saved as a file, and still survives a reload", async (t) => {
  const page = await open(t, site.england);
  const table = command(["presets", "england-2000-2007"]).replace(
    /^((?:patients|population),(?:[^,]*,){7})([\d.]+)/gm,
    (_, keys, count) => keys + count * Math.E,
  );
  await upload(page, table);
  await page.getByText("This scenario is too large for a link").waitFor();
  const headline = await settled(page);
  const file = await saved(page, "Copy link");
  await page.reload();
  assert.equal(await settled(page), headline);
  const colleague = await open(t, site.url);
  await upload(colleague, file, "scenario.json");
  await colleague.getByText("Your changes").waitFor();
  assert.equal(await settled(colleague), headline);
});

test("every export opens, and holds the result", async (t) => {
  const [page, headline] = await withWork(t);
  await press(page, "Export");
  const [value, low] = figures(await saved(page, "Results as CSV")).get("explained");

  const [header, ...draws] = String(await saved(page, "Draws as CSV"))
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const sorted = draws.map((row) => Number(row[header.indexOf("explained")])).sort((a, b) => a - b);
  assert.ok(draws.length === 2000 && sorted[49] <= Number(low) && Number(low) <= sorted[50]);
  await unfold(page);
  assert.ok(String(await savedFrom(page, "by-sex", "CSV")).includes(`,${value},${low},`));

  const workbook = await saved(page, "Workbook");
  const part = (name) => strFromU8(unzipSync(workbook)[`xl/${name}.xml`]);
  assert.match(part("workbook"), /"Summary".*"Comparison".*"About".*"Results".*"Inputs".*"Charts".*"Treatments"/);
  assert.ok(
    part("worksheets/sheet4").includes(`<v>${value}</v>`) &&
      part("worksheets/sheet4").includes(`<v>${low}</v>`),
  );
  const again = command(["explain", "-", "--set", "risk_factors=cumulative", "--set", "treatment_deaths=any_cause", "--format", "csv"], workbook);
  assert.ok(Math.abs(figures(again).get("explained")[0] - value) < 1e-6);

  const viewer = await page.context().newPage();
  await viewer.setContent(String(await saved(page, "Brief as HTML")));
  const report = await viewer.locator("body").innerText();
  for (const text of [
    ...headline.split("\n"),
    "2,000 Monte Carlo draws with seed 1",
    "CHD Impact 0.",
    "Bajekal 2012 Table H",
  ])
    assert.ok(report.includes(text), text);
  assert.equal(await viewer.locator("a").getAttribute("href"), page.url());
  assert.ok((await viewer.locator("svg").count()) >= 7);

  const images = await page.context().newPage();
  for (const [format, type, width] of [
    ["PNG", "png", 2580],
    ["SVG", "svg+xml", 860],
  ]) {
    const bytes = await savedFrom(page, "waterfall", format);
    const seen = await images.evaluate(
      async (src) => {
        const image = Object.assign(new Image(), { src });
        await image.decode();
        const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
        context.drawImage(image, 0, 0);
        const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
        return [image.width, pixels.includes(0xffba7b2b)];
      },
      `data:image/${type};base64,${bytes.toString("base64")}`,
    );
    assert.deepEqual(seen, [width, true], `${format} has its width, and the blue of the treatments' bar`);
  }
});
