import type { Project } from "../../workflow/project.ts";
import { replay } from "../../workflow/replay.ts";

export const stepCalls = {
  apply: async (project: Project, step: string, params: unknown): Promise<unknown> =>
    (await project.apply(project.stepNamed(step), params)).outcome,
  replay,
};
