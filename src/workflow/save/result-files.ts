import { rmSync } from "node:fs";
import { join } from "node:path";
import type { OutputSettings } from "../../store/format.ts";
import type { Project } from "../project/project.ts";
import { exportTables, isSource, RESULT_FILES, setOutput } from "./export.ts";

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
