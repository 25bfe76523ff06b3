// CHD Impact's engine, for scripts. licences.txt, beside this file, has its terms.
import { engine, hashes, wasm } from "./chd-impact-engine.js";

/** @param {string} name */
async function read(name) {
  const address = new URL(name, import.meta.url);
  if (address.protocol === "file:") {
    // Held in a variable, so that a bundler for the browser passes it over.
    const files = "node:fs/promises";
    return new Uint8Array(await (await import(files)).readFile(address));
  }
  const response = await fetch(address, { integrity: hashes[name] });
  if (!response.ok) throw new Error(`${address} could not be fetched: ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

/** @type {Promise<unknown> | undefined} */
let started;

/** @type {typeof import("./types.js").run} */
export async function run(options) {
  started ??= read(wasm).then((bytes) => engine({ module_or_path: bytes }));
  await started.catch((error) => {
    started = undefined;
    throw error;
  });
  for (;;) {
    const answer = engine.run(options);
    if ("rows" in answer) return Object.defineProperty(answer.rows, "notes", { value: answer.notes });
    const { problems, missing } = answer;
    if (!missing) throw Object.assign(new Error(problems.join("\n")), { problems });
    engine.supply(missing, new TextDecoder().decode(await read(`presets/${missing}`)));
  }
}
