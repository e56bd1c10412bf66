import type { Recipe } from "./recipe.ts";

// What a step lacks, in the words that the menus show after "needs"; undefined if nothing.

export const needsData = (recipe: Recipe): string | undefined =>
  recipe.has("dataset") ? undefined : "a data set";

export function needsVariables(recipe: Recipe): string | undefined {
  return needsData(recipe) ?? (recipe.data.variables.length > 0 ? undefined : "a common variable");
}

export function needsSpace(recipe: Recipe): string | undefined {
  return needsVariables(recipe) ?? (recipe.has("space") ? undefined : "a search space");
}

export const needsModel = (recipe: Recipe): string | undefined =>
  recipe.has("model") ? undefined : "a decision model";
