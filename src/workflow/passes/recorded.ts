import * as z from "zod";
import type { Project } from "../project/project.ts";
import type { Done } from "../project/recipe.ts";

// Steps that another step holds among its parameters, so that project.json alone can rebuild what they made.

export const recordedSteps = z.array(z.strictObject({ step: z.string(), params: z.unknown() }));
export type RecordedSteps = z.infer<typeof recordedSteps>;

export const recordSteps = (steps: readonly Done[]): RecordedSteps =>
  steps.map(({ step, params }) => ({ step: step.name, params }));

export async function applySteps(project: Project, steps: RecordedSteps): Promise<void> {
  for (const { step, params } of steps) await project.apply(project.stepNamed(step), params);
}
