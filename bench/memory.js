// The WebAssembly memory of the page and its workers while Decide makes 100,000 draws: node memory.js [PRESET]
import { launch, link, serve, useWorkers } from "../tests/browser/support.js";

const [browser, server] = await Promise.all([launch(), serve()]);
const context = await browser.newContext({ serviceWorkers: "block" });
await useWorkers(context, 2);
const page = await context.newPage();
await page.goto(server.url + link(process.argv[2] ?? "us-2019", { view: "decide", draws: 100_000 }));

/** @param {string} when */
async function report(when) {
  const ofWorkers = page.workers().map((worker) => worker.evaluate("wasm_bindgen().then((wasm) => wasm.memory.buffer.byteLength)"));
  const ofPage = page.evaluate("wasmBindings.default().then((wasm) => wasm.memory.buffer.byteLength)");
  const sizes = (await Promise.all([ofPage, ...ofWorkers])).map((bytes) => Math.round(Number(bytes) / 1e6));
  console.log(`${when}: ${sizes.reduce((a, b) => a + b)} MB (the page, then each worker: ${sizes.join(", ")})`);
}

await page.waitForFunction(() => Number(document.querySelector("progress")?.value) > 2000, null, { timeout: 300_000 });
await report("Decide, after 2,000 of 100,000 draws");
await page.getByText("intervals from 100,000 draws").waitFor({ timeout: 3_600_000 });
await report("at the last");
await browser.close();
server.stop();
