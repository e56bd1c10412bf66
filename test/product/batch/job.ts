import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect } from "vitest";
import { parameterFile, relais, succeed, table } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";
import { ROOT } from "../../support/shared.ts";

export type Keys = Record<string, string | number>;
export type Row = Record<string, string>;

export const censusFiles = (folder: string) => ({
  "a.txt": readFileSync(join(folder, "census_a.txt"), "utf8"),
  "b.txt": readFileSync(join(folder, "census_b.txt"), "utf8"),
});
export const TRAINING = censusFiles(join(ROOT, "training_data"));

export const recordsOf = (text: string, delimiter = ";"): Row[] => parse(text, { columns: true, delimiter });

/** The settings of the guide's example. */
export const EXAMPLE = {
  Model: "Fellegi Sunter",
  MVar: "SURNAME,NAME,LASTCODE",
  MMet: "Jaro,Jaro,Equality",
  MThr: "0.8,0.8,1",
};

export const jobText = (keys: Keys) =>
  parameterFile({ dsaFile: "a.txt", dsbFile: "b.txt", Folder: "out", ...keys });

/** Runs job.txt in a folder, on a.txt and b.txt unless the keys say otherwise. */
export function attempt(folder: string, keys: Keys, ...flags: string[]) {
  writeFileSync(join(folder, "job.txt"), jobText(keys));
  const ran = relais(folder, ["batch", "job.txt", ...flags]);
  const output = join(folder, String(keys.Folder ?? "out"));
  const project = join(output, "project");
  return {
    ...ran,
    folder,
    project,
    file: (name: string) => readFileSync(join(output, name), "utf8"),
    table: (name: string) => table(project, name),
    pairs: (name = "matchtable") => table(project, name).map((row) => `${row.key_dsa}-${row.key_dsb}`),
    evaluate: (truth: string) => JSON.parse(succeed(folder, "evaluate", project, "--truth", truth, "--json")),
  };
}

/** A run that must succeed, in a new folder of the given files or in the folder of an earlier run. */
export function batch(files: Record<string, string | Uint8Array> | string, keys: Keys, ...flags: string[]) {
  const run = attempt(typeof files === "string" ? files : scratch(files), keys, ...flags);
  expect(run.status, run.stderr).toBe(0);
  expect(run.stdout + run.stderr).not.toMatch(/NaN|undefined|Infinity/);
  return run;
}

export const sum = (rows: Row[], column: string) =>
  rows.reduce((total, row) => total + Number(row[column]), 0);

/** A file of marginals with the same m and u for each variable. */
export const marginalsFile = (variables: string[], m: number, u: number, p: number) =>
  [
    "variable;comparison;m;u;p",
    ...variables.flatMap((name) => [`${name};1;${m};${u};${p}`, `${name};0;${1 - m};${1 - u};${p}`]),
  ].join("\n");
