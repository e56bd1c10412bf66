// `relais link`: from the files to the saved result, in the place of whatever the project held.

import { digestOf } from "../../store/format.ts";
import { readFiles, type ReadParams } from "../data/read-files.ts";
import { mergeRule, type MergeRule } from "../entities/merge-rule.ts";
import { tablesForJob } from "../entities/tables.ts";
import { keepSafetyBackup } from "../passes/safety-backup.ts";
import { runAfresh } from "../project/plan.ts";
import { Project } from "../project/project.ts";
import { Recipe } from "../project/recipe.ts";
import { saveResultFiles } from "../save/result-files.ts";
import { keepRules, linkRules } from "../teach/rules.ts";
import { type AutomaticOptions, linkAutomatically } from "./link.ts";

interface LinkRequest extends AutomaticOptions {
  read: ReadParams;
  truth?: string;
  merge?: MergeRule;
}

/** The steps that `relais link` replaces. It keeps the rules and the review decisions. */
function workDigest(recipe: Recipe): string {
  const replaced = recipe.done().filter(({ step }) => !["rules", "audit", "export"].includes(step.stage));
  return digestOf(replaced.map(({ step, params }) => [step.name, params])).slice(0, 16);
}

export async function linkFiles(
  project: Project,
  { read, truth, merge, ...options }: LinkRequest,
): Promise<void> {
  const hasWork = project.done().some(({ step }) => step.stage !== "dataset");
  if (hasWork && project.data.linked !== workDigest(project))
    await keepSafetyBackup(project, "before-link", "The project holds work that linking anew replaces.");
  const rules = project.find(linkRules)?.params;
  await runAfresh(project, async () => {
    await project.apply(readFiles, read);
    project.data.truth = truth;
    await linkAutomatically(project, options);
    if (rules) await keepRules(project, rules);
    if (merge) await project.apply(mergeRule, merge);
    await saveResultFiles(project, { ...project.data.output, folder: "output" }, true, tablesForJob(project));
    project.data.linked = workDigest(project);
  });
}
