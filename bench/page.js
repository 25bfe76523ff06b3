// Times a Monte Carlo run of the built page on two workers: node page.js PRESET FIELDS_AS_JSON
import { launch, link, press, saved, serve, settled, useWorkers } from "../tests/browser/support.js";

const [preset, fields] = process.argv.slice(2);
const [browser, server] = await Promise.all([launch(), serve()]);
const context = await browser.newContext({ serviceWorkers: "block" });
await useWorkers(context, 2);
const page = await context.newPage();
// The first run starts the workers, as NumPy is imported before it is timed. A new seed starts the second.
await page.goto(server.url + link(preset, { ...JSON.parse(fields), seed: 0 }));
await settled(page);
await press(page, "Settings");
await page.getByLabel("Seed", { exact: true }).fill("1");

const timing = await page.evaluate(async () => {
  const last = (/** @type {string} */ name) => performance.getEntriesByName(name).at(-1)?.startTime ?? NaN;
  const ended = last("draws ended");
  document.querySelector(":focus")?.dispatchEvent(new Event("change", { bubbles: true }));
  // The longest gap between timer ticks is the longest task, give or take the timer's 4 ms.
  let [tick, longest, finished] = [performance.now(), 0, Infinity];
  while (tick < finished + 200) {
    await new Promise((resolve) => setTimeout(resolve, 4));
    longest = tick > last("draws started") && last("draws started") > ended ? Math.max(longest, performance.now() - tick - 4) : longest;
    tick = performance.now();
    finished = last("draws ended") > ended ? last("draws ended") : Infinity;
  }
  return { seconds: (finished - last("draws started")) / 1000, longest };
});

const memories = await Promise.all(page.workers().map((worker) => worker.evaluate("wasm_bindgen().then((wasm) => wasm.memory.buffer.byteLength)")));
await press(page, "Export");
const csv = String(await saved(page, "Results as CSV"));
console.log(JSON.stringify({ ...timing, memory: Math.max(...memories.map(Number)), csv }));
await browser.close();
server.stop();
