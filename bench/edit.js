// Times one edit on the page, from the key to the estimate: node edit.js SCENARIO_FILE FIELD TEXT
import { idle, launch, press, serve, settled, useWorkers } from "../tests/browser/support.js";
import { longestTask } from "./tasks.js";

const [file, field, text] = process.argv.slice(2);
const [browser, server] = await Promise.all([launch(), serve()]);
const context = await browser.newContext({ serviceWorkers: "block" });
await useWorkers(context, 2);
const page = await context.newPage();
await page.goto(server.url);
const before = await settled(page);
await page.getByLabel("Add your numbers").setInputFiles(file);
while ((await settled(page)) === before) await page.waitForTimeout(200);
await press(page, "Settings");
await page.evaluate(() => document.querySelectorAll(".controls details").forEach((fold) => fold.setAttribute("open", "")));
await page.getByLabel(field, { exact: true }).fill(text);
let seconds = 0;
const longest = await longestTask(page, async () => {
  const started = performance.now();
  await page.keyboard.press("Enter");
  await idle(page);
  seconds = (performance.now() - started) / 1000;
  await settled(page);
});
console.log(JSON.stringify({ longest, seconds }));
await browser.close();
server.stop();
