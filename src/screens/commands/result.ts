import { counted } from "../../engine/words.ts";
import { gradedModel } from "../../workflow/automatic/graded-model.ts";
import { savedParams, savedResult } from "../../workflow/passes/saved-result.ts";
import { needsModel } from "../../workflow/project/needs.ts";
import type { Recipe } from "../../workflow/project/recipe.ts";
import { result } from "../../workflow/result/result.ts";
import { thresholds } from "../../workflow/result/thresholds.ts";
import type { Command } from "../command.ts";
import { stepForm } from "../form/step-form.ts";
import { number } from "../form/text-fields.ts";
import { showTable } from "../table/screen.ts";
import { reportCounts } from "../threshold/commands.ts";
import type { Ui } from "../ui.ts";
import { pick } from "../widgets/pick.tsx";

export const needsResult = (recipe: Recipe): string | undefined =>
  recipe.has("result") ? undefined : "a linkage result";

export const typedThresholds: Command = {
  menu: "Linkage Result",
  group: "Choose Threshold",
  title: "Type the Thresholds",
  about: "Give the two posterior probabilities directly",
  needs: thresholds.needs,
  async run(ui) {
    const { unmatch, match } = await ui.remote.thresholdsOf();
    const chosen = await stepForm(ui, thresholds, {
      title: "Type the Thresholds",
      warning: undefined,
      fields: {
        unmatch: number("Unmatch threshold", unmatch, {
          most: 1,
          hint: "A pair is a possible match from this probability up.",
        }),
        match: number("Match threshold", match, {
          most: 1,
          hint: "A pair is a match from this probability up.",
        }),
      },
      params: (values) => values,
    });
    await reportCounts(ui, chosen);
  },
};

async function residualTable(ui: Ui): Promise<string> {
  if (ui.recipe.deduplicate) return "residual_dsa";
  const items = ["A", "B"].map((side) => {
    const value = `residual_ds${side.toLowerCase()}`;
    return { label: `Data set ${side}`, note: counted(ui.recipe.data.tables[value].rows, "record"), value };
  });
  return pick(ui, { title: "Data set residual", items });
}

const PARTS = [
  { title: "Match", about: "The pairs from the match threshold up", table: () => "matchtable" },
  {
    title: "Possible Match",
    about: "The pairs between the two thresholds",
    table: () => "possiblematchtable",
  },
  { title: "Data set residual", about: "The records that are in no match", table: residualTable },
  { title: "Unmatch", about: "All other pairs of the search space", table: () => "unmatchtable" },
];

/** A graded model can let a record's candidates compete, which makes its own result 1:1. */
export const modelIsOneToOne = (recipe: Recipe): boolean =>
  recipe.find(gradedModel)?.params.cardinality === "1:1";

/**
 * Whether the result in a result backup is 1:1. A backup holds either a 1:1 or a cluster result, and only the
 * menu items of that kind may show it.
 */
const savedOneToOne = (recipe: Recipe): boolean =>
  savedParams(recipe, result)?.oneToOne || savedParams(recipe, gradedModel)?.cardinality === "1:1";

/** One step makes all the tables of a result, so each item makes them if need be and shows its own. */
const resultCommands = (single: boolean): Command[] =>
  PARTS.map(({ title, about, table }) => {
    const reduces = (recipe: Recipe): boolean => single && recipe.has("assign");
    const made = (recipe: Recipe): boolean => recipe.find(result)?.params.oneToOne === reduces(recipe);
    const saved = (recipe: Recipe): boolean => recipe.find(savedResult) !== undefined;
    const beyondBackup = (recipe: Recipe): string | undefined =>
      title === "Unmatch" || savedOneToOne(recipe) !== single ? "a full backup" : undefined;
    const lacksReduction = (recipe: Recipe): boolean =>
      single && !recipe.has("assign") && !modelIsOneToOne(recipe);
    return {
      menu: "Linkage Result",
      group: single ? "1:1 Result" : "Cluster Result",
      title,
      about: `${about}, ${single ? "with one link to a record" : "without Linkage 1:1"}`,
      needs: (recipe) =>
        saved(recipe)
          ? beyondBackup(recipe)
          : (needsModel(recipe) ?? (lacksReduction(recipe) ? "Linkage 1:1" : undefined)),
      done: made,
      async run(ui) {
        if (!made(ui.recipe) && !saved(ui.recipe)) await ui.apply(result, { oneToOne: reduces(ui.recipe) });
        await showTable(ui, await table(ui));
      },
    };
  });

export const ONE_TO_ONE_RESULTS = resultCommands(true);
export const CLUSTER_RESULTS = resultCommands(false);
