import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fresh, measure, type Measure, RELAIS } from "./support.ts";

export type Keys = Record<string, string | number>;

const CLASSIC: Keys = {
  MVar: "name,surname,dob,sex,street",
  MMet: "JaroWinkler,JaroWinkler,Equality,Equality,JaroWinkler",
  MThr: "0.9,0.9,1,1,0.9",
  Model: "Fellegi Sunter",
  "1to1": "Optimal",
  Residuals: "Y",
};

export const BY_POSTCODE: Keys = { Method: "Blocking Union", BKey: "postcode" };
export const BY_SIMHASH: Keys = {
  Method: "SimHash",
  SKey: "surname,name",
  MVar: "town,postcode,dob,sex,street",
};

/** The classic job on a folder's a.csv and b.csv, with some keys changed. */
export function classic(folder: string, changes: Keys = {}): Measure & { project: string } {
  const output = fresh("classic");
  const keys = { dsaFile: join(folder, "a.csv"), dsbFile: join(folder, "b.csv"), ...CLASSIC, ...changes };
  mkdirSync(output, { recursive: true });
  const lines = Object.entries(keys).map(([key, value]) => `${key}=${value}\n`);
  writeFileSync(join(output, "job.txt"), lines.join(""));
  return { ...measure(RELAIS, "batch", join(output, "job.txt")), project: join(output, "project") };
}

export const automatic = (...files: string[]): Measure & { project: string } => linkWithout("entity", files);

export function linkWithout(truth: string, files: string[]): Measure & { project: string } {
  const project = fresh("automatic");
  return { ...measure(RELAIS, "link", ...files, "--project", project, "--ignore", truth), project };
}
