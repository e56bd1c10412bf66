import { contingency } from "../../workflow/steps/contingency.ts";
import type { Command } from "../command.ts";
import type { Ui } from "../ui.ts";
import { fromFiles } from "./dataset.ts";
import { estimation, matchingVariables, ONE_TO_ONE_COMMANDS } from "./model.ts";
import { reconciliation } from "./preprocessing.ts";
import { newProject } from "./project.ts";
import { CLUSTER_RESULTS, ONE_TO_ONE_RESULTS } from "./result.ts";
import { saveAll } from "./save.ts";
import { SPACE_COMMANDS } from "./space.ts";

/** The step that most users would take from here. None once the result is saved. */
export function nextCommand({ workspace }: Ui): Command | undefined {
  if (!workspace) return newProject;
  const { recipe } = workspace;
  if (!recipe.has("dataset")) return fromFiles;
  if (recipe.variables.length === 0) return reconciliation;
  if (recipe.has("result")) return saveAll.done?.(recipe, workspace) ? undefined : saveAll;
  if (recipe.has("assign")) return ONE_TO_ONE_RESULTS[0];
  // One entity may have any number of duplicates.
  if (recipe.has("model")) return recipe.deduplicate ? CLUSTER_RESULTS[0] : ONE_TO_ONE_COMMANDS[0];
  if (recipe.find(contingency)) return estimation;
  return recipe.has("space") ? matchingVariables : SPACE_COMMANDS[0];
}
