import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parameterFile, succeed } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";
import { hasShared, ROOT, shared } from "../../support/shared.ts";

/** The guide's own files where they are at hand, else the training data, which have the same columns. */
const FOLDER = hasShared ? shared("data", "census") : join(ROOT, "training_data");

export const CENSUS = ["a", "b"].map((side) => readFileSync(join(FOLDER, `census_${side}.txt`), "utf8"));

export const cellsOf = (text: string) =>
  text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(";"));

/** A project that links two files as the guide links the census. */
export function linkCensus(a: string | Uint8Array, b: string | Uint8Array, more = {}) {
  const job = parameterFile({
    ...{
      dsaFile: "a",
      dsbFile: "b",
      MVar: "SURNAME,NAME,LASTCODE",
      MMet: "Jaro,Jaro,Equality",
      MThr: "0.8,0.8,1",
    },
    ...{ Model: "Fellegi Sunter", "1to1": "Optimal", TU: 0.9, TM: 0.95, Folder: ".", ...more },
  });
  const folder = scratch({ a, b, "job.txt": job });
  succeed(folder, "batch", "job.txt");
  return join(folder, "project");
}

/** Edits a project so that it begins by reading a database. */
export function readFrom(project: string, params: object) {
  const path = join(project, "project.json");
  const data = JSON.parse(readFileSync(path, "utf8"));
  data.steps[0] = { step: "read-database", params };
  writeFileSync(path, JSON.stringify(data));
}

/** The records and the links, as stored. */
export const tablesOf = (project: string) =>
  ["dsa", "dsb", "matchtable"].map((name) => readFileSync(join(project, "tables", `${name}.csv`), "utf8"));
