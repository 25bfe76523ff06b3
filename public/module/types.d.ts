type Cell = string | number | null;
type Key = "item" | "treatment" | "other" | "period" | "sex" | "age" | "stratum";
type Detail = "low" | "high" | "se" | "n" | "unit" | "basis" | "source" | "evidence";

/** One row of the parameter table. */
export type Row = { parameter: string; value: Cell } & Partial<Record<Key | Detail, Cell>>;

/** Each is as the command line's flag of that name. */
export interface Options {
  analysis: "explain" | "what-if" | "project" | "decide";
  preset?: string;
  area?: string;
  evidence?: string;
  country?: string;
  /** A link, or the text of a scenario file. */
  scenario?: string;
  settings?: Record<string, string | number | boolean>;
  /** They are laid over the preset. A problem names the first as line 2. */
  rows?: Row[];
  draws?: number;
  seed?: number;
  by?: ("sex" | "age" | "stratum" | "year")[];
}

/** One row of the result table. A blank key stands for all of that key together. */
export interface Result {
  measure: string;
  item: string;
  treatment: string;
  sex: string;
  age: string;
  stratum: string;
  value: number | null;
  low: number | null;
  high: number | null;
  year?: number | null;
}

/** `notes` are the warnings and remarks that belong with the figures. */
export type Results = Result[] & { readonly notes: string[] };

/** What bad input is rejected with. */
export interface Refusal extends Error {
  problems: string[];
}

/** Runs an analysis on the calling thread. */
export function run(options: Options): Promise<Results>;
