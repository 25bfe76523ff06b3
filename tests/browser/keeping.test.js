// Slips that must cost no work. src/engine/tests/inputs.rs has the finer points.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { test } from "node:test";
import { open, site, STATINS, type, upload } from "./session.js";
import { DIST, idle, link, press, ROOT, serve, settled } from "./support.js";

const stored = (page) => page.evaluate(() => localStorage.getItem("chd-impact.impact"));

async function withTable(page, name, percent) {
  await upload(page, STATINS.replace("95", percent), name);
  await page.getByText(`Added ${name}`).waitFor();
}

test("what is typed for one input never turns up in another's form", async (t) => {
  const page = await open(t, site.england);
  await press(page, "Inputs");
  await page.getByLabel("Search").fill("compliance");
  await idle(page);
  const [edits, values] = [page.getByRole("button", { name: /^Edit Compliance/ }), page.getByLabel(/^Value of/)];
  const before = await values.evaluateAll((all) => all.map((input) => input.value));
  const other = before.findIndex((value, index) => index > 0 && value === before[0]);
  for (const [index, name, text] of [[0, "value", "0.8"], [other, "source", "Our audit"]]) {
    await edits.nth(index).click();
    await idle(page);
    await page.locator(`.details [name=${name}]`).fill(text);
    await press(page, "Save");
    await idle(page);
  }
  assert.deepEqual(await values.evaluateAll((all) => all.map((input) => input.value)), ["0.8", ...before.slice(1)]);
  await page.locator(".grid", { hasText: "Our audit" }).waitFor();
});

test("a block that is pasted fills a grid, and Reset takes back one cell", async (t) => {
  const page = await open(t, site.url + link("us-2000-2019", { view: "inputs" }));
  const cell = (who) => page.getByLabel(`Value of Population (end) · ${who}`, { exact: true });
  await cell("Men 25-34").evaluate((input) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "23,000,000\t22,000,000\r\n21,000,000\t20,000,000\r\n");
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  });
  await idle(page);
  assert.equal(await cell("Women 35-44").inputValue(), "20000000");
  await press(page, "Reset Population (end) · Men 25-34");
  await idle(page);
  assert.equal(await page.locator(".cell.changed").count(), 3);
});

test("numbers that are typed with Tab between them all land, and the keyboard opens one's details", async (t) => {
  const page = await open(t, site.url + link("us-2000-2019", { view: "inputs" }));
  const typed = ["21000001", "21000002", "21000003", "21000004", "21000005"];
  await page.getByLabel("Value of Population (start) · Men 25-34", { exact: true }).selectText();
  for (const number of typed) {
    await page.keyboard.type(number, { delay: 15 });
    await page.keyboard.press("Tab");
  }
  await idle(page);
  assert.deepEqual(await page.locator(".cell.changed input").evaluateAll((all) => all.map((input) => input.value)), typed);
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("Alt+ArrowDown");
  await press(page, "Reset");
  await idle(page);
  assert.equal(await page.locator(".cell.changed").count(), typed.length - 1);
});

/** While the tab's storage says so, no worker hears a question, as if it were busy. Ending a worker lifts that. */
function slowWorkers() {
  const { postMessage, terminate } = Worker.prototype;
  Worker.prototype.postMessage = function (message) {
    if (!sessionStorage.isSlow) postMessage.call(this, message);
  };
  Worker.prototype.terminate = function () {
    delete sessionStorage.isSlow;
    terminate.call(this);
  };
}

test("slow work dims the old figures, can be cancelled, and survives a reload", async (t) => {
  const prepare = (context) => context.addInitScript(slowWorkers);
  const page = await open(t, site.url + link("us-2019", { view: "project", draws: 0 }), { prepare });
  const slowlySet = async (years) => {
    await page.evaluate(() => (sessionStorage.isSlow = "yes"));
    await page.getByLabel("Years", { exact: true }).fill(years);
    await page.keyboard.press("Enter");
    await page.waitForFunction(() => getComputedStyle(document.querySelector(".headline")).opacity < 0.5);
  };
  await settled(page);
  await slowlySet("60");
  await page.reload();
  await press(page, "Cancel the work");
  assert.match(await settled(page), /from 2019 to 2078/);
  await slowlySet("2");
  await press(page, "Cancel");
  await page.getByRole("heading", { name: "Stopped before the figures were ready" }).waitFor();
  assert.match(await stored(page), /"years":2\b/);
  await press(page, "Work them out");
  assert.match(await settled(page), /from 2019 to 2020/);
});

test("a reload keeps a half-written form, and a number that was never entered", async (t) => {
  const page = await open(t, site.url + link("us-2010", { draws: 0 }));
  await page.getByText("Write your own policy").click();
  await page.getByLabel("Name of the policy").fill("Half written");
  await page.getByLabel("Years", { exact: true }).click({ clickCount: 3 });
  await page.keyboard.type("3");
  await page.reload();
  await page.getByText("Write your own policy").click();
  assert.equal(await page.getByLabel("Name of the policy").inputValue(), "Half written");
  assert.match(await settled(page), /from 2010 to 2012/);
});

test("a double click acts once, and Reset all keeps a copy", async (t) => {
  const page = await open(t, site.url + link("england-2000-2007", { view: "what-if", draws: 0 }));
  await page.getByRole("button", { name: "Add to the comparison" }).dblclick({ delay: 80 });
  await page.locator("#comparison").waitFor();
  await idle(page);
  assert.equal(JSON.parse(await stored(page)).compared.length, 1);
  await withTable(page, "a.csv", "91");
  await withTable(page, "b.csv", "92");
  await page.getByRole("button", { name: "Remove a.csv" }).dblclick({ delay: 80 });
  await idle(page);
  assert.deepEqual(JSON.parse(await stored(page)).tables.map(([name]) => name), ["b.csv"]);
  await press(page, "Reset all");
  await page.getByText("Your earlier work is kept").waitFor();
  await press(page, "Open");
  await page.locator(".shelf li", { hasText: "set to 0.92" }).waitFor();
});

test("kept work has a name and a date, and can be brought back once deleted", async (t) => {
  const page = await open(t, site.england);
  await withTable(page, "a.csv", "91");
  await press(page, "Open");
  await press(page, "Keep a copy of this work");
  await page.getByLabel("Its name").fill("For the board");
  assert.match(await page.locator(".shelf li").innerText(), /\d+ [A-Z][a-z]{2} 20\d\d, \d\d:\d\d.* England/);
  await press(page, "Delete");
  await press(page, "Bring it back");
  await withTable(page, "b.csv", "92");
  await press(page, "Keep a copy of this work");
  for (const left of [1, 0]) {
    await page.locator(".shelf li").nth(left).getByRole("button", { name: "Delete" }).click();
    await page.locator(".shelf li").nth(left).waitFor({ state: "detached" });
    await page.waitForTimeout(600);
  }
  await page.locator(".notice", { hasText: "For the board" }).waitFor();
  await press(page, "Bring them all back");
  await page.reload();
  await press(page, "Open");
  await page.locator(".shelf li").nth(1).waitFor();
  const names = await page.getByLabel("Its name").evaluateAll((all) => all.map((input) => input.value));
  assert.deepEqual(names.sort(), ["", "For the board"]);
  await page.getByText("Safari clears them").waitFor();
});

test("a tab that is only looked at never displaces newer work", async (t) => {
  const stale = await open(t, site.england);
  await withTable(stale, "a.csv", "91");
  const newer = await stale.context().newPage();
  await newer.goto(site.url);
  await withTable(newer, "b.csv", "92");
  await press(stale, "What if");
  await idle(stale);
  assert.match(await stored(stale), /b\.csv/);
});

test("an update in one tab leaves another's downloads in hand", async (t) => {
  let isNew = false;
  const server = await serve(async (name) => {
    const bytes = await readFile(path.join(DIST, name));
    return isNew && name === "service-worker.js" ? String(bytes).replace('VERSION = "', 'VERSION = "next') : bytes;
  });
  t.after(server.stop);
  const page = await open(t, server.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const other = await page.context().newPage();
  await other.goto(server.url);
  await press(other, "Your data");
  await other.getByLabel("Choose downloads").setInputFiles(path.join(ROOT, "tests/fixtures/downloads", "wonder.txt"));
  await other.getByText("The numbers that were read").waitFor();
  isNew = true;
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await Promise.all([page.waitForEvent("load"), press(page, "Update now")]);
  await idle(page);
  assert.ok(await other.getByText("The numbers that were read").isVisible());
});

test("a table or a module that does not arrive whole is named as such", async (t) => {
  const browser = (await open(t, site.url)).context().browser();
  const signIn = () => "<html>Please sign in</html>";
  for (const [spoilt, spoil, message, answers = 0] of [
    [/us-2019/, (bytes) => bytes.subarray(0, bytes.lastIndexOf("\n", bytes.length - 900) + 1), "did not arrive whole"],
    [/us-2019/, signIn, "did not arrive whole"],
    [/^(first|worker).*wasm/, signIn, "a part of the page did not load"],
    // The small module's answer stands, without its intervals.
    [/^worker.*wasm/, signIn, "a part of the page did not load", 1],
    [/^app.*wasm/, signIn, "CHD Impact could not load"],
  ]) {
    const server = await serve(async (name) => (spoilt.test(name) ? spoil : (same) => same)(await readFile(path.join(DIST, name))));
    t.after(server.stop);
    const page = await browser.newPage({ serviceWorkers: "block" });
    await page.goto(server.url + link("us-2019", { view: "decide" }));
    await page.getByText(message).waitFor();
    assert.equal(await page.locator(".headline").count(), answers);
    await page.close();
  }
});

test("on a phone a slider stays where it is touched, and Escape clears an error", async (t) => {
  const page = await open(t, site.url + link("us-2000-2019", { view: "what-if", draws: 0 }), { viewport: { width: 360, height: 700 } });
  const slider = page.getByRole("slider").first();
  await slider.scrollIntoViewIfNeeded();
  const { y } = await slider.boundingBox();
  await slider.click({ position: { x: 20, y: 8 } });
  await page.locator("#options").waitFor();
  await settled(page);
  assert.ok(Math.abs((await slider.boundingBox()).y - y) < 30);
  await type(page, "Benchmark for all uptakes, as a number", "lots");
  assert.ok((await page.getByRole("alert").boundingBox()).height < 700 / 3);
  await page.keyboard.press("Escape");
  assert.equal(await page.getByRole("alert").count(), 0);
});
