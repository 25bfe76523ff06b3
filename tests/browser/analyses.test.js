import assert from "node:assert/strict";
import { test } from "node:test";
import { figures, open, site, STATINS, upload } from "./session.js";
import { command, idle, link, press, saved, settled, unfold, useWorkers } from "./support.js";

async function exported(page) {
  await settled(page);
  await press(page, "Export");
  const csv = await saved(page, "Results as CSV");
  await press(page, "Export");
  return figures(csv);
}

test("an override changes the answer, and its link gives the same figures elsewhere", async (t) => {
  const page = await open(t, site.england);
  const before = await settled(page);
  assert.match(before, /In 2007, England had 38,100 fewer coronary deaths/);
  await upload(page, STATINS);
  await page.getByText("mine.csv: Uptake (end)").waitFor();
  const after = await settled(page);
  assert.notEqual(after, before);

  const colleague = await open(t, page.url());
  assert.equal(await settled(colleague), after);
  assert.deepEqual(await exported(colleague), await exported(page));

  await press(page, "Remove mine.csv");
  assert.equal(await settled(page), before);
});

test("a faulty file lists all its problems and changes nothing", async (t) => {
  const page = await open(t, site.england);
  const before = await settled(page);
  await upload(
    page,
    "parameter,item,treatment,period,value\n\nuptake,post_mi,statin,end,78.1\nrrr,post_m,statin,,0.2\n",
  );
  assert.match(
    await page.getByRole("alert").innerText(),
    /line 3: uptake is 78.1.*write 78.1%[^]*line 4: .*Did you mean post_mi/,
  );
  await upload(page, "parameter;item;value\nrelative_risk;smoking;1,234\n");
  await page.getByText("1,234 is ambiguous").waitFor();
  assert.equal(await settled(page), before);
  await press(page, "Read 1.234,5 style");
  await page.getByText(/Relative risk: Smoking.*1\.234/).waitFor();
});

test("a dropped file is added, and the working shows it with its source", async (t) => {
  const page = await open(t, site.england);
  await page.getByRole("combobox", { name: "Population" }).selectOption("us-1980-2000");
  assert.match(await settled(page), /the United States had 34\d,000 fewer/);
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(
      new File(["parameter,item,value,source\nbeta,sbp,0.0123,Our cohort"], "dropped.csv"),
    );
    window.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await page.getByText("Added dropped.csv").waitFor();
  await unfold(page);
  await page.locator("#contributions summary").click();
  await page.locator("#contributions tr", { hasText: "Systolic" }).getByRole("button").click();
  const working = page.getByRole("dialog");
  await working.getByText("Cell by cell").waitFor();
  assert.match(
    await working.innerText(),
    /1 − exp\(beta[^]*Beta: Systolic blood pressure\s+0\.0123.*Our cohort/,
  );
  await working.getByRole("button", { name: "Find the inputs that matter most" }).click();
  await working.getByText("Which data to improve first").waitFor();
});

// The page gives a policy that is off only its main figures. The command line gives the rest too, as nothing.
for (const [analysis, preset, fields] of [
  ["explain", "england-2000-2007", {}],
  ["what-if", "england-2000-2007", { plan: { benchmark: 0.9 } }],
  ["project", "us-ses-2015", { settings: { study: "comparison" } }],
  ["decide", "us-2019", { settings: { years: 3, budget: 5e9 } }],
]) {
  test(`${analysis}: one seed gives the command line's intervals with any number of workers`, async (t) => {
    const fragment = link(preset, { ...fields, seed: 11, draws: 300, view: analysis });
    const expected = figures(command([analysis, fragment, "--draws", "300", "--format", "csv"]));
    for (const workers of [1, 3]) {
      const found = await exported(
        await open(t, site.url + fragment, { prepare: (context) => useWorkers(context, workers) }),
      );
      assert.ok(expected.size > 20);
      for (const [keys, numbers] of expected) assert.deepEqual(found.get(keys), numbers, keys);
    }
  });
}

test("a slider answers at once, and two compared scenarios come back from the link", async (t) => {
  const page = await open(t, site.england);
  await press(page, "What if");
  await press(page, "Everyone at 90%");
  await press(page, "Add to the comparison");
  await press(page, "No change");
  await page.locator(".controls summary", { hasText: "After a heart attack" }).click();
  const statins = page.getByRole("slider", { name: "Statins, After a heart attack" });
  await statins.fill("50");
  await page.getByText("would do harm").waitFor();
  await statins.fill("95");
  await statins.press("ArrowRight");
  const number = page.getByLabel("Statins, After a heart attack, as a number");
  await number.fill("120");
  await number.press("Enter");
  assert.match(await page.getByRole("alert").innerText(), /must be between 0% and 100%/);
  await idle(page);
  assert.equal(await number.inputValue(), "96");
  await page.getByLabel("Name for this scenario").fill("More statins");
  await press(page, "Add to the comparison");
  const headline = await settled(page);

  const colleague = await open(t, page.url());
  assert.equal(await settled(colleague), headline);
  const results = await exported(colleague);
  assert.deepEqual(results, await exported(page));
  assert.equal(results.get("scenario_best,Everyone at 90%")[0], "1");
  assert.ok(Number(results.get("scenario_difference,Everyone at 90%,More statins")[1]) > 0);
});

test("the socioeconomic study can be cancelled half way, and run again with a changed input", async (t) => {
  const page = await open(t, site.url + link("us-ses-2015"), { prepare: (context) => useWorkers(context, 1) });
  await page.waitForFunction(() => {
    const cancel =
      document.querySelector("progress")?.value >= 400 && document.querySelector(".progress button");
    return cancel && (cancel.click() ?? true);
  });
  await page.getByText(/Stopped\. Ranges are 95% intervals from \d{2,3} draws/).waitFor();
  const before = await page.locator(".summary > .points").innerText();
  await upload(page, "parameter,stratum,value\nses_chd_rr,low,1.2\n");
  await page.getByText("Added mine.csv").waitFor();
  const share = (headline) => Number(headline.match(/explain (\d+)/)[1]);
  assert.ok(share(await settled(page)) > share(before));
  await page.getByText("from 1,000 draws").waitFor();
  await page.getByText("Write your own policy").click();
  await page.getByLabel("Name of the policy").fill("My intervention");
  await page.getByLabel("Amount", { exact: true }).fill("-5");
  await press(page, "Add the policy");
  await page.getByText(/“My intervention” would prevent about [\d,]+/).first().waitFor();
});

test("calibration can be run on the page", async (t) => {
  const page = await open(t, site.url + link("us-2010", { draws: 0 }));
  await upload(page, "parameter,sex,age,value\nangina_per_mi,male,55-64,2.2\n");
  await unfold(page);
  await page.getByText(/The largest miss is [1-9]\d?\.\d\d%/).waitFor();
  await press(page, "Calibrate");
  await page.getByText("The largest miss is 0.00%").waitFor();
});

test("the analysis of extremes replaces the intervals", async (t) => {
  const fragment = link("us-1980-2000", { extremes: true });
  const found = await exported(await open(t, site.url + fragment));
  assert.deepEqual(
    found.get("explained"),
    figures(command(["explain", fragment, "--extremes", "--format", "csv"])).get("explained"),
  );
});

test("a crashed worker is reported and restarted, and no draw is lost", async (t) => {
  const page = await open(t, site.england, { prepare: (context) => useWorkers(context, 1) });
  await settled(page);
  await press(page, "What if");
  await settled(page);
  const crash = () => {
    self.onmessage = () => {
      throw new Error("crashed on purpose");
    };
  };
  await Promise.all(page.workers().map((worker) => worker.evaluate(crash)));
  await page.getByRole("combobox", { name: "Population" }).selectOption("us-1980-2000");
  await page.getByText("A background worker crashed and was restarted").waitFor();
  assert.equal(await settled(page), await settled(await open(t, page.url())));
});
