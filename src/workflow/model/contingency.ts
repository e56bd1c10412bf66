import * as z from "zod";
import {
  checkCondition,
  type Condition,
  formatCondition,
  MAX_CONDITIONS,
} from "../../engine/compare/condition.ts";
import { InputError } from "../../engine/errors.ts";
import { checkVariableCount } from "../../engine/model/fit.ts";
import { counted } from "../../engine/words.ts";
import { needsSpace } from "../project/needs.ts";
import type { Project, Step } from "../project/project.ts";
import type { Recipe } from "../project/recipe.ts";
import { fixedVariables, type SpaceParams } from "../space/params.ts";
import { spaceParamsOf } from "../space/space.ts";
import {
  conditionSchema,
  countPatterns,
  type NamedPatterns,
  type PatternCount,
  patternsOf,
} from "./patterns.ts";

const schema = z.strictObject({ conditions: z.array(conditionSchema) });

export const contingency: Step<z.infer<typeof schema>, PatternCount> = {
  name: "contingency",
  title: "Contingency table",
  stage: "compare",
  schema,
  needs: needsSpace,
  normalise(project, params) {
    const conditions = params.conditions.map((condition) => checkCondition(condition, project.variables));
    checkMatchingVariables(conditions, spaceParamsOf(project));
    return { conditions };
  },
  run: (project, { conditions }) => countPatterns(project, conditions),
  describe: ({ conditions }, { pairs, patterns }) => [
    conditions.map(formatCondition).join(", "),
    `${counted(pairs, "pair")} in ${counted(patterns, "pattern")}`,
  ],
};

/** Refuses, before any comparing, the variables that no estimation could use. */
export function checkMatchingVariables(
  conditions: readonly Pick<Condition, "variable">[],
  space: SpaceParams,
): void {
  const names = conditions.map(({ variable }) => variable);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated)
    throw new InputError(
      `${repeated} is a matching variable twice, which counts its evidence twice. Keep one.`,
    );
  const fixed = names.find((name) => fixedVariables(space).includes(name));
  if (fixed) {
    throw new InputError(
      `${fixed} is the blocking key, so every pair agrees on it (u = 1). Leave it out of the matching variables.`,
    );
  }
  checkVariableCount(names.length);
  if (names.length > MAX_CONDITIONS)
    throw new InputError(`Use at most ${MAX_CONDITIONS} matching variables.`);
}

export function needsContingency(recipe: Recipe): string | undefined {
  return needsSpace(recipe) ?? (recipe.find(contingency) ? undefined : "a contingency table");
}

export function contingencyOf(project: Project): Promise<NamedPatterns> {
  return patternsOf(project, project.find(contingency)?.params.conditions ?? []);
}
