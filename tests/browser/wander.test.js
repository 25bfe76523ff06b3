// A seeded user who clicks, types, undoes and reloads at random.
import assert from "node:assert/strict";
import { test } from "node:test";
import { open, site } from "./session.js";
import { idle, link, press } from "./support.js";

const STEPS = 45;
const VIEWS = ["Explain the past", "What if", "Project forward", "Decide", "Inputs"];
const NOT_ON_THE_PAGE = /^(PNG|SVG|CSV|Template|Find the inputs)/;

/** Park and Miller's generator. */
function chooser(seed) {
  let state = seed;
  return (items) => items[(state = (state * 48271) % 2147483647) % items.length];
}

/** The scenario that the address holds, in whichever view. */
async function work(page) {
  await idle(page);
  return page.evaluate(() => {
    dispatchEvent(new Event("pagehide"));
    return JSON.stringify({ ...JSON.parse(history.state), view: "" });
  });
}

async function reload(page) {
  await page.reload();
  await page.locator("h1").waitFor();
}

const acts = {
  async look(page, pick) {
    const before = await work(page);
    await press(page, pick(VIEWS));
    assert.equal(await work(page), before);
  },
  async click(page, pick) {
    // The draws' own button comes and goes, and would shift the others.
    const steady = ":is(button, summary):visible:not(:disabled, .progress *)";
    const buttons = await page.locator(`:is(.analysis, .grids, main > .chips) ${steady}`).all();
    const button = buttons.length && pick(buttons);
    if (button && !NOT_ON_THE_PAGE.test(await button.innerText()))
      await button.click({ clickCount: pick([1, 1, 2]) });
    await page.keyboard.press("Escape");
  },
  async type(page, pick) {
    const fields = await page.locator(":is(.controls, .cells) input:not([type], [name]):visible").all();
    if (!fields.length) return;
    const [field, before] = [pick(fields), await work(page)];
    const old = Number((await field.inputValue()).replaceAll(",", "")) || 2;
    const text = pick([String(Math.ceil(old * 0.9)), String(Math.ceil(old * 0.5)), "-1", "lots", "", "1e9"]);
    const enter = () => field.fill(text).then(() => field.press("Enter"));
    await enter();
    const after = await work(page);
    if (await page.getByRole("alert").count()) return assert.equal(after, before);
    if (after === before) return;
    await press(page, "Undo");
    assert.equal(await work(page), before);
    if (!(await field.isVisible())) return;
    // Again, and this time the page is left before it can answer.
    await enter();
    await reload(page);
    assert.equal(await work(page), after);
  },
  async reload(page) {
    const before = await work(page);
    await reload(page);
    assert.equal(await work(page), before);
  },
};

for (const seed of [20, 2026]) {
  test(`random use never loses an edit or breaks a view (seed ${seed})`, async (t) => {
    const [page, pick] = [await open(t, site.url + link("us-2000-2019", { draws: 0 })), chooser(seed)];
    const done = [];
    for (let step = 0; step < STEPS; step++) {
      done.push(pick(["look", "look", "click", "click", "click", "type", "type", "type", "reload"]));
      await idle(page);
      await acts[done.at(-1)](page, pick);
      await idle(page);
      assert.equal(await page.locator(".headline, .grids").count(), 1, done.join());
      assert.doesNotMatch(await page.locator("body").innerText(), /crashed|NaN|undefined|stopped because/, done.join());
    }
    for (const view of VIEWS.slice(0, 4)) {
      await press(page, view);
      await idle(page);
      assert.equal(await page.locator(".headline").count(), 1, view);
    }
  });
}
