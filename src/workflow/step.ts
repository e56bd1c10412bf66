import type { ZodType } from "zod";
import { InputError } from "../engine/errors.ts";
import type { DecisionModel } from "../engine/model/decision-model.ts";
import { describeIssue } from "../store/format.ts";
import type { Project } from "./project.ts";
import type { Recipe } from "./recipe.ts";
import type { Stage } from "./stages.ts";

/**
 * One action on a project, defined once for the menus, the parameter file and `relais run`.
 * Parameters and outcome go into project.json, so the outcome holds figures and names of variables, never values.
 */
export interface Step<Params = unknown, Outcome = unknown> {
  /** As project.json writes it. */
  name: string;
  title: string;
  stage: Stage;
  /** True when it joins the earlier steps of its stage, rather than replacing them. */
  adds?: boolean;
  /** An earlier stage that it does without, and so clears. */
  replaces?: Stage;
  schema: ZodType<Params>;
  /** What must be done first, if anything: "a data set". */
  needs(recipe: Recipe): string | undefined;
  /** Checks the parameters, and gives them as they are recorded: names as the files spell them, paths relative. */
  normalise?(project: Project, params: Params): Params | Promise<Params>;
  run(project: Project, params: Params): Promise<Outcome>;
  /** Lines for the process summary. */
  describe(params: Params, outcome: Outcome): string[];
  /** For steps of the model stage: the model, from what `run` saved. */
  model?(project: Project, params: Params, outcome: Outcome): Promise<DecisionModel>;
}

export function parseParams<Params>(step: Step<Params>, params: unknown): Params {
  const parsed = step.schema.safeParse(params);
  if (parsed.success) return parsed.data;
  throw new InputError(`${step.title} has a wrong parameter. ${describeIssue(parsed.error)}`);
}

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
