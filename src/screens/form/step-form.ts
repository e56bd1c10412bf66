import { resolve } from "node:path";
import type { Step } from "../../workflow/project/project.ts";
import type { Recipe } from "../../workflow/project/recipe.ts";
import type { Ui } from "../ui.ts";
import type { Fields, ValuesOf } from "./field.ts";
import { form, type FormSpec } from "./form.ts";
import { shortPath } from "./paths.ts";

/** The titles of the steps that are built on what this one would replace. */
export function builtOn(recipe: Recipe, step: Pick<Step, "stage" | "adds" | "replaces">): string[] {
  const cleared = recipe.clearedBy(step).filter((stage) => stage !== step.stage);
  const later = recipe.done().filter((done) => cleared.includes(done.step.stage));
  return [...new Set(later.map((done) => done.step.title))];
}

export function dropWarning(recipe: Recipe, step: Step): string | undefined {
  const titles = builtOn(recipe, step);
  return titles.length > 0 ? `To be done again after this: ${titles.join(", ")}.` : undefined;
}

/** A path of project.json, as the user would type it. */
export const typedPath = (ui: Ui, recorded?: string): string =>
  recorded ? shortPath(ui.places.cwd, resolve(ui.project.path, recorded)) : "";

/** A form whose Enter does a step. */
export function stepForm<Params, Outcome, F extends Fields>(
  ui: Ui,
  step: Step<Params, Outcome>,
  spec: Omit<FormSpec<F>, "submit"> & { params(values: ValuesOf<F>): Params },
): Promise<ValuesOf<F>> {
  const warning = dropWarning(ui.recipe, step as Step);
  return form(ui, { warning, ...spec, submit: (values) => ui.apply(step, spec.params(values)) });
}
