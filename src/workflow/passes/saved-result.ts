import * as z from "zod";
import { needsVariables } from "../project/needs.ts";
import type { Step } from "../project/project.ts";
import { type Done, type Recipe, summaryOf } from "../project/recipe.ts";
import { type Stage, STAGES } from "../project/stages.ts";
import { applySteps, recordedSteps, recordSteps } from "./recorded.ts";

const schema = z.strictObject({ steps: recordedSteps });
type Params = z.infer<typeof schema>;

/** From the search space to the result. Review decisions stay as they are. */
const LINKING: readonly Stage[] = STAGES.slice(STAGES.indexOf("space"), STAGES.indexOf("merge")).filter(
  (stage) => stage !== "review",
);

/** Drops the steps that made the result and all their tables but the result's, and gives one step in their place. */
export function foldResult(recipe: Recipe): Done<Params, string[]> {
  const earlier = recipe.find(savedResult);
  const tables = Object.entries(recipe.data.tables).filter(([, { stage }]) => stage === "result");
  const sources = recipe.data.sources.filter(({ stage }) => LINKING.includes(stage as Stage));
  const steps = recipe.clear(LINKING);
  Object.assign(recipe.data.tables, Object.fromEntries(tables));
  recipe.data.sources.push(...sources.map((source) => ({ ...source, stage: "result" })));
  const lines = steps.map(summaryOf).flatMap(({ title, lines }) => lines.map((line) => `${title}: ${line}`));
  return earlier ?? { step: savedResult, params: { steps: recordSteps(steps) }, outcome: lines };
}

/** The parameters with which a step was done on the way to a saved result, if it was. */
export function savedParams<P>(recipe: Recipe, { name, schema }: Step<P>): P | undefined {
  const recorded = recipe.find(savedResult)?.params.steps.findLast(({ step }) => step === name);
  return recorded && schema.parse(recorded.params);
}

/** The result of a result backup: its tables can be consulted and saved, but there is no model to go on from. */
export const savedResult: Step<Params, string[]> = {
  name: "saved-result",
  title: "Saved result",
  stage: "result",
  schema,
  needs: needsVariables,
  async run(project, { steps }) {
    await applySteps(project, steps);
    return foldResult(project).outcome;
  },
  describe: (_, lines) => lines,
};
