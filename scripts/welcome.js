// Writes the first screen of a first visit, from a site that is being built: node welcome.js SITE
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

const site = process.argv[2];
const engine = new Function(`${readFileSync(join(site, "files.js"), "utf8")}; return wasm_bindgen;`)();
engine.initSync({ module: readFileSync(join(site, "files_bg.wasm")) });
for (const name of readdirSync(join(site, "presets")))
  engine.supply(name, readFileSync(join(site, "presets", name), "utf8"));
process.stdout.write(engine.welcome());
