import { basename } from "node:path";
import { type Quality, qualityOf } from "../audit/quality.ts";
import { sidesOf } from "../data/linkage.ts";
import { hasPasses } from "../passes/whole.ts";
import { version } from "../project/installed.ts";
import type { Project } from "../project/project.ts";
import type { StepSummary } from "../project/recipe.ts";
import { truthColumns } from "../result/evaluation.ts";
import { inputsOf, methodInWords, stepsWithoutValues } from "./method.ts";

/** A summary of the project that needs only project.json, and no table. */
export interface Summary {
  name: string;
  deduplicate: boolean;
  /** Of each data set; none before the files are read. */
  records: number[];
  /** Whether earlier passes matched other records. */
  laterPass: boolean;
  result?: { matches: number; possible: number; residuals: number[] };
  quality: Quality;
  steps: StepSummary[];
  method: string[];
  /** Of relais. */
  version: string;
  inputs: { name: string; sha256: string }[];
  truth?: string;
  truthColumns: string[];
}

export function summarise(project: Project, withValues: boolean, truth = project.data.truth): Summary {
  const { data, deduplicate } = project;
  const rows = (prefix: string): number[] =>
    sidesOf(deduplicate).flatMap((side) => data.tables[prefix + side]?.rows ?? []);
  return {
    name: basename(project.folder.path),
    deduplicate,
    records: rows("ds"),
    laterPass: hasPasses(project),
    result: data.tables.matchtable && {
      matches: data.tables.matchtable.rows,
      possible: data.tables.possiblematchtable?.rows ?? 0,
      residuals: rows("residual_ds"),
    },
    quality: qualityOf(project),
    steps: withValues ? project.summary() : stepsWithoutValues(project),
    method: methodInWords(project),
    version: version(),
    inputs: inputsOf(project),
    truth,
    truthColumns: truthColumns(project),
  };
}
