import type { Side } from "../../engine/columns/association.ts";
import type { Target } from "../../workflow/prepare/target.ts";
import type { Recipe } from "../../workflow/project/recipe.ts";
import { choice } from "../form/choice-fields.ts";
import type { Entries, Field } from "../form/field.ts";

// The data set and the variable that a check or a conversion works on.

const TARGETS: Record<string, Target> = { "A and B": undefined, A: "a", B: "b" };

export const targetOf = (label: string): Target => TARGETS[label];

export const datasetField = (recipe: Recipe): Field<string> =>
  choice("Data set", Object.keys(TARGETS), undefined, { when: () => !recipe.deduplicate });

/** The column names of a data set, without the first, which is the record number. */
export const columnsOf = ({ data }: Recipe, side: Side): string[] =>
  (data.tables[`ds${side}`] ?? data.tables.dsa).columns.slice(1);

/** The common variables, and the columns that both data sets have. */
export function sharedNames(recipe: Recipe): string[] {
  const inBoth = columnsOf(recipe, "a").filter((name) => columnsOf(recipe, "b").includes(name));
  return [...new Set([...recipe.variables, ...inBoth])];
}

/** The variables of whatever the form's `dataset` field says. */
export const variablesOf =
  (recipe: Recipe) =>
  ({ dataset }: Entries): string[] => {
    const target = targetOf(dataset as string);
    return target === "a" || target === "b" ? columnsOf(recipe, target) : sharedNames(recipe);
  };
