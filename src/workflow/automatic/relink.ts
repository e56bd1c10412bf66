// `relais link`: from the files to the saved result, in the place of whatever the project held.

import { digestOf } from "../../store/format.ts";
import { readFiles, type ReadParams } from "../data/read-files.ts";
import { mergeRule, type MergeRule } from "../entities/merge-rule.ts";
import { tablesForJob } from "../entities/tables.ts";
import { keepSafetyBackup } from "../passes/safety-backup.ts";
import { runAfresh } from "../project/plan.ts";
import { Project } from "../project/project.ts";
import { Recipe } from "../project/recipe.ts";
import { DECISIONS } from "../review/decisions.ts";
import { saveResultFiles } from "../save/result-files.ts";
import { keepRules, linkRules } from "../teach/rules.ts";
import { type AutomaticOptions, linkAutomatically } from "./link.ts";

interface LinkRequest extends AutomaticOptions {
  read: ReadParams;
  truth?: string;
  merge?: MergeRule;
}

/** Changes with any step but the saving of files, and with any review decision. */
function workDigest(recipe: Recipe): string {
  const steps = recipe.done().filter(({ step }) => step.stage !== "export");
  return digestOf([
    steps.map(({ step, params }) => [step.name, params]),
    recipe.data.tables[DECISIONS]?.sha256,
  ]).slice(0, 16);
}

const recordsOf = ({ data: { tables } }: Recipe): string => [tables.dsa?.sha256, tables.dsb?.sha256].join();

export async function linkFiles(
  project: Project,
  { read, truth, merge, ...options }: LinkRequest,
): Promise<void> {
  const hasWork = project.done().some(({ step }) => step.stage !== "dataset");
  if (hasWork && project.data.linked !== workDigest(project))
    await keepSafetyBackup(project, "before-link", "The project holds work that linking anew replaces.");
  const rules = project.find(linkRules)?.params;
  const before = project.has("result") && !project.has("history") ? recordsOf(project) : undefined;
  await runAfresh(project, async () => {
    await project.apply(readFiles, read);
    project.data.truth = truth;
    await linkAutomatically(project, options);
    if (rules) await keepRules(project, rules);
    if (merge) await project.apply(mergeRule, merge);
    await saveResultFiles(project, { ...project.data.output, folder: "output" }, true, tablesForJob(project));
    if (before !== undefined && before !== recordsOf(project))
      project.notice(
        "The project held other records, and the entity ids start again. To keep them, use relais update.",
      );
    project.data.linked = workDigest(project);
  });
}
