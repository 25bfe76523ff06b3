// Times England's first estimate on the page, and then the estimate after a change to one policy, or to everything.
import { launch, press, serve, settled, useWorkers } from "../tests/browser/support.js";

const [browser, server] = await Promise.all([launch(), serve()]);
const context = await browser.newContext({ serviceWorkers: "block" });
await useWorkers(context, 2);
const page = await context.newPage();
await page.goto(server.url);
await settled(page);
await press(page, "Decide");
await settled(page);

/**
 * The milliseconds from giving a control a value until the new figures stand.
 * @param {import("playwright-core").Locator} control
 * @param {string} value
 */
async function timed(control, value) {
  const milliseconds = await control.evaluate(async (/** @type {HTMLInputElement} */ field, text) => {
    const [started, main] = [performance.now(), /** @type {HTMLElement} */ (document.querySelector("main"))];
    const answered = new Promise((resolve) =>
      new MutationObserver(() => main.dataset.stale === "false" && resolve(performance.now())).observe(main, {
        attributeFilter: ["data-stale"],
      }),
    );
    field.value = text;
    field.dispatchEvent(new Event("change", { bubbles: true }));
    return (await answered) - started;
  }, value);
  await settled(page);
  return milliseconds;
}

const first = await timed(page.getByLabel("Population", { exact: true }), "england-2019");
console.log(`England's first estimate: ${first.toFixed(0)} ms`);
await page.evaluate(() => document.querySelectorAll(".controls details").forEach((fold) => fold.setAttribute("open", "")));
const policies = await page.locator(".controls input[type=range]").all();
/** @type {[string, import("playwright-core").Locator, string[]][]} */
const changes = [
  ["everything", page.getByLabel(/Discount.*cost/i).first(), ["3.1%", "3.2%", "3.3%"]],
  ["one policy", policies[0], ["1.1", "1.2", "1.3"]],
];
for (const [what, control, values] of changes) {
  const times = [];
  for (const value of values) times.push(await timed(control, value));
  const median = times.sort((a, b) => a - b)[1];
  console.log(`after a change to ${what}: ${median.toFixed(0)} ms, ${(median / first).toFixed(2)} of the first`);
}
await browser.close();
server.stop();
