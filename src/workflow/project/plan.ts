import type { Project, Step } from "./project.ts";

export interface Planned {
  step: Step;
  params: unknown;
}

export const planned = <Params>(step: Step<Params, unknown>, params: Params): Planned => ({ step, params });

/** Replaces the project's run by another. If that fails at any point, the earlier run stays whole. */
export function runAfresh<T>(project: Project, work: () => Promise<T>): Promise<T> {
  return project.transact(() => {
    project.clear(project.clearedBy({ stage: "dataset" }));
    return work();
  });
}
