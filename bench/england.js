// Times England's first estimate on the page, and then the estimate after a change to one policy, or to everything.
import { launch, press, serve, settled, useWorkers } from "../tests/browser/support.js";

const [browser, server] = await Promise.all([launch(), serve()]);
const context = await browser.newContext({ serviceWorkers: "block" });
await useWorkers(context, 2);
const page = await context.newPage();
await page.goto(server.url);
await settled(page);
await press(page, "Decide");
await page.getByText(/a QALY/).first().waitFor();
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
  // The draws would share the processor with the next edit.
  await page.getByRole("button", { name: "Cancel" }).first().click();
  await page.waitForTimeout(500);
  return milliseconds;
}

const first = await timed(page.getByLabel("Population"), "england-2019");
console.log(`England's first estimate: ${first.toFixed(0)} ms`);
await page.evaluate(() => document.querySelectorAll(".controls details").forEach((fold) => fold.setAttribute("open", "")));
/** @type {[string, import("playwright-core").Locator, string[]][]} */
const changes = [["the discount rate", page.getByLabel("Discount on costs"), ["3.1%", "3.2%", "3.3%"]]];
for (const dose of await page.getByLabel(/^Dose of .*, as a number$/).all()) {
  const now = Number(await dose.inputValue());
  changes.push([String(await dose.getAttribute("aria-label")).split(",")[0], dose, [0.9, 0.8, 1].map((by) => String(by * now))]);
}
for (const [what, control, values] of changes) {
  const times = [];
  for (const value of values) times.push(await timed(control, value));
  const median = times.sort((a, b) => a - b)[1];
  console.log(`after a change to ${what}: ${median.toFixed(0)} ms, ${(median / first).toFixed(2)} of the first`);
}
await browser.close();
server.stop();
