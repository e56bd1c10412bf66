// Runs `relais link` on a set, or on a variant of it, and scores the result.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { layoutOf } from "./required.ts";
import { accuracyOf, fresh, measure, RELAIS } from "./support.ts";
import { type Variant, variantOf } from "./variants.ts";

/** Not the seeds of the tests, nor those on which the method was worked out. docs/accuracy.md names the exception. */
export const SEEDS = [70001, 70002, 70003, 70004, 70005];

type Run = ReturnType<typeof accuracyOf> & {
  project: string;
  estimated: number;
  doubtful: boolean;
  seconds: number;
};

export function run(files: string[], truth: string, ignore?: string): Run {
  const project = fresh("accuracy");
  const { seconds } = measure(
    RELAIS,
    "link",
    ...files,
    "--project",
    project,
    "--ignore",
    [truth, ignore].join(),
  );
  const { steps } = JSON.parse(readFileSync(join(project, "project.json"), "utf8"));
  const { truePairs, doubts } = steps.find(({ step }: { step: string }) => step === "graded-model").outcome;
  return {
    ...accuracyOf(project, truth),
    project,
    estimated: truePairs,
    doubtful: doubts.length > 0,
    seconds,
  };
}

export const pathsOf = (folder: string, set: string): string[] =>
  layoutOf(set)
    .files.map((file) => join(folder, set, file))
    .filter(existsSync);

export function runVariant(variant: Variant, folder: string, set: string, ignore?: string): Run {
  const { truth } = layoutOf(set);
  return run(variantOf(variant, pathsOf(folder, set), truth, SEEDS[0]), truth, ignore);
}

/** Whether a result is poor and was not reported as doubtful. */
export const isUnnoticed = ({ f1, doubtful }: Run): boolean => f1 < 0.9 && !doubtful;

export const f1Of = (result: Run): string =>
  result.f1.toFixed(4) + (isUnnoticed(result) ? " (no doubt)" : "");
