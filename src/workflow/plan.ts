import { rmSync } from "node:fs";
import { join } from "node:path";
import type { OutputSettings } from "../store/format.ts";
import type { Project } from "./project.ts";
import type { Step } from "./step.ts";
import { exportTables, isSource, RESULT_FILES, setOutput } from "./steps/export.ts";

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

/** Writes the result files, and removes those of an earlier run that would be taken for part of this one. */
export async function saveResultFiles(
  project: Project,
  output: OutputSettings,
  residuals: boolean,
): Promise<void> {
  const wanted = (table: string): boolean =>
    table in project.data.tables && (residuals || !table.startsWith("residual"));
  const tables = Object.keys(RESULT_FILES).filter(wanted);
  await setOutput(project, output);
  await project.apply(exportTables, { tables, ...output });
  for (const [table, file] of Object.entries(RESULT_FILES)) {
    const path = join(project.absolute(project.data.output.folder), file);
    if (wanted(table) || isSource(project, path)) continue;
    project.onceLanded(() => rmSync(path, { force: true }));
  }
}
