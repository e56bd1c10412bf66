import { isNameHeader } from "../../engine/columns/headers.ts";
import { wholeOf } from "../../engine/columns/split-names.ts";
import type { Role } from "../../engine/graded/columns/gradings.ts";
import { gradedModel } from "../automatic/graded-model.ts";
import { contingency } from "../model/contingency.ts";
import { Recipe } from "../project/recipe.ts";

const NAME_ROLES: readonly Role[] = ["full name", "given name", "surname", "title"];

/** The variables that the model compares, with the names first and whole. Without roles, names are known by their headers. */
export function telling(recipe: Recipe): string[] {
  const graded = recipe.find(gradedModel);
  const classic = recipe.find(contingency)?.params.conditions;
  const compared = (graded?.params.gradings ?? classic)?.map(({ variable }) => variable) ?? recipe.variables;
  const isName = (variable: string, i: number): boolean => {
    const role = graded?.outcome.roles?.[i];
    return role ? NAME_ROLES.includes(role) : isNameHeader(variable);
  };
  const { variables } = recipe.data;
  const wholes = new Map(variables.map((variable) => [variable.name, wholeOf(variable, variables).name]));
  return [...new Set([...compared.filter(isName), ...compared].map((name) => wholes.get(name) ?? name))];
}
