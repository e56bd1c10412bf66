import { basename } from "node:path";
import { type Quality, qualityOf } from "../audit/quality.ts";
import { sidesOf } from "../data/linkage.ts";
import { readFiles } from "../data/read-files.ts";
import { estimate } from "../model/estimate.ts";
import { savedResult } from "../passes/saved-result.ts";
import { hasPasses } from "../passes/whole.ts";
import type { Project } from "../project/project.ts";
import { type Done, type StepSummary, summaryOf } from "../project/recipe.ts";
import { truthColumns } from "../result/evaluation.ts";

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
    steps: project.done().map(withValues ? summaryOf : summaryWithoutValues),
    truth,
    truthColumns: truthColumns(project),
  };
}

/** The parameters of these stages hold queries, patterns and replacements, in which a user may have typed a value. */
const FREE_TEXT_STAGES = ["dataset", "prepare", "profile"];

function summaryWithoutValues(done: Done): StepSummary {
  const { step, params } = done;
  const { block, variable } = params as { block?: string; variable?: string };
  if (step.name === estimate.name && block !== undefined) {
    const { title, lines } = summaryOf({ ...done, params: {} });
    return { title, lines: ["One block alone", ...lines] };
  }
  // A saved result repeats the lines of the steps that made it, a chosen block included.
  const mayHoldValues = step.name === savedResult.name || FREE_TEXT_STAGES.includes(step.stage);
  if (step.name === readFiles.name || !mayHoldValues) return summaryOf(done);
  return { title: step.title, lines: variable === undefined ? [] : [variable] };
}
