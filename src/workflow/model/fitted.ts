import { InputError } from "../../engine/errors.ts";
import type { DecisionModel } from "../../engine/model/decision-model.ts";
import { Project } from "../project/project.ts";

/** The model as its step made it, before any answer or rule. */
export function fittedModelOf(project: Project): Promise<DecisionModel> {
  return project.remember("model", "model", async () => {
    const done = project.at("model");
    if (!done?.step.model) throw new InputError("The project has no decision model yet. Choose one first.");
    return done.step.model(project, done.params, done.outcome);
  });
}
