// Times a Monte Carlo run of the built page on some workers: node page.js PRESET FIELDS_AS_JSON WORKERS
import { launch, link, press, saved, serve, settled, useWorkers } from "../tests/browser/support.js";
import { longestTask } from "./tasks.js";

const [preset, fields, workers] = process.argv.slice(2);
const [browser, server] = await Promise.all([launch(), serve()]);
const context = await browser.newContext({ serviceWorkers: "block" });
await useWorkers(context, Number(workers));
const page = await context.newPage();
// The first run starts the workers, as NumPy is imported before it is timed. A new seed starts another.
await page.goto(server.url + link(preset, { ...JSON.parse(fields), seed: 0 }));
await settled(page);
await press(page, "Settings");

/**
 * Runs the draws again, and returns how many seconds they took.
 * @param {number} seed
 */
async function run(seed) {
  await page.evaluate(() => performance.clearMarks());
  await page.getByLabel("Seed", { exact: true }).fill(String(seed));
  await page.keyboard.press("Enter");
  return page.evaluate(async () => {
    while (!performance.getEntriesByName("draws ended").length)
      await new Promise((resolve) => setTimeout(resolve, 250));
    return performance.measure("draws", "draws started", "draws ended").duration / 1000;
  });
}

// Tracing slows the page, so the main thread's tasks are measured in a run of their own.
const timing = { longest: await longestTask(page, () => run(2)), seconds: await run(1) };

const memories = await Promise.all(
  page
    .workers()
    .map((worker) => worker.evaluate("wasm_bindgen().then((wasm) => wasm.memory.buffer.byteLength)")),
);
await press(page, "Export");
const csv = String(await saved(page, "Results as CSV"));
console.log(JSON.stringify({ ...timing, memory: Math.max(...memories.map(Number)), csv }));
await browser.close();
server.stop();
