import { gradedModel } from "../../workflow/automatic/graded-model.ts";
import { contingency } from "../../workflow/model/contingency.ts";
import { unpairedOf } from "../../workflow/prepare/pair-columns.ts";
import { isReconciled } from "../../workflow/prepare/proposal.ts";
import { Recipe } from "../../workflow/project/recipe.ts";
import { type Command, openedIn } from "../command.ts";
import { reconciliation } from "../pairing/screen.ts";
import { reviewPossible, teachCommand, wantsTeaching } from "../review/commands.ts";
import { thresholdGraphic } from "../threshold/commands.ts";
import type { Ui } from "../ui.ts";
import { automaticLinkage } from "./automatic.ts";
import { fromFiles } from "./dataset.ts";
import { estimation, matchingVariables } from "./model.ts";
import { ONE_TO_ONE_COMMANDS } from "./one-to-one.ts";
import { newProject } from "./project.ts";
import { CLUSTER_RESULTS, modelIsOneToOne, ONE_TO_ONE_RESULTS, typedThresholds } from "./result.ts";
import { saveAll } from "./save.ts";
import { columnsOf } from "./target.ts";

/** Whether each file has a column that the other lacks, and the user has not yet seen to that. */
const headersDiffer = (recipe: Recipe): boolean =>
  !recipe.deduplicate &&
  !isReconciled(recipe) &&
  (["a", "b"] as const).every(
    (side) => unpairedOf(columnsOf(recipe, side), recipe.data.variables, side).length > 0,
  );

/** The step that most users would take from here. None once the result is saved. */
export function nextCommand({ host }: Ui): Command | undefined {
  if (!host) return newProject;
  const { recipe } = host;
  if (!recipe.has("dataset")) return fromFiles;
  if (
    recipe.variables.length === 0 ||
    (!recipe.has("space") && !recipe.has("model") && headersDiffer(recipe))
  )
    return reconciliation;
  const isNew = (command: Command): boolean => !command.needs?.(recipe) && !openedIn(host).has(command);
  const saved = recipe.has("result") && saveAll.done?.(recipe, host);
  if (recipe.has("result") && wantsTeaching(host) && isNew(teachCommand)) return teachCommand;
  if (saved) return undefined;
  // Automatic linkage sets thresholds itself. Otherwise they are there only if the user has chosen them.
  const chosen =
    recipe.has("threshold") && (!recipe.find(gradedModel) || openedIn(host).has(typedThresholds));
  const reduced =
    recipe.has("result") || recipe.has("assign") || recipe.deduplicate || recipe.find(gradedModel);
  if (reduced && !chosen && isNew(thresholdGraphic)) return thresholdGraphic;
  if (recipe.has("result"))
    return recipe.data.tables.possiblematchtable.rows > 0 && isNew(reviewPossible) ? reviewPossible : saveAll;
  if (recipe.has("assign") || modelIsOneToOne(recipe)) return ONE_TO_ONE_RESULTS[0];
  // Do not suggest Linkage 1:1 in deduplication, where an entity may have any number of duplicates, or after
  // a graded model, which has applied its own cardinality.
  if (recipe.has("model"))
    return recipe.deduplicate || recipe.find(gradedModel) ? CLUSTER_RESULTS[0] : ONE_TO_ONE_COMMANDS[0];
  if (recipe.find(contingency)) return estimation;
  return recipe.has("space") ? matchingVariables : automaticLinkage;
}
