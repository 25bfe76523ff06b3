/**
 * The longest task on a page's main thread while something is done, in milliseconds.
 * @param {import("playwright-core").Page} page
 * @param {() => Promise<unknown>} act
 */
export async function longestTask(page, act) {
  const browser = /** @type {import("playwright-core").Browser} */ (page.context().browser());
  await browser.startTracing(page, { categories: ["disabled-by-default-devtools.timeline", "blink.user_timing"] });
  await page.evaluate(() => performance.mark("traced"));
  await act();
  await page.waitForTimeout(300);
  /** @type {{name: string, ts: number, dur?: number, pid: number, tid: number}[]} */
  const events = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const [start] = events.filter(({ name }) => name === "traced");
  const tasks = events.filter(({ name, pid, tid, ts }) => name === "RunTask" && pid === start.pid && tid === start.tid && ts >= start.ts);
  return Math.max(...tasks.map(({ dur }) => dur ?? 0)) / 1000;
}
