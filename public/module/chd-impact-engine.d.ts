// What scripts/finish_site.py makes of wasm-bindgen's glue.
import type { Options, Results } from "./types.js";

export const wasm: string;
export const hashes: Record<string, string>;
export const engine: {
  (source: { module_or_path: Uint8Array }): Promise<unknown>;
  run(options: Options): { rows: Results; notes: string[] } | { problems: string[]; missing: string | null };
  supply(name: string, text: string): void;
};
