import { rmSync } from "node:fs";
import { join } from "node:path";
import type { OutputSettings } from "../../store/format.ts";
import { tablesForJob } from "../entities/tables.ts";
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
  removeOthers(
    project,
    output,
    Object.entries(RESULT_FILES).flatMap(([table, file]) => (wanted(table) ? [] : file)),
  );
}

export function removeOthers(project: Project, { folder }: OutputSettings, files: readonly string[]): void {
  for (const path of files.map((file) => join(project.absolute(folder), file)))
    if (!isSource(project, path)) project.onceLanded(() => rmSync(path, { force: true }));
}

/** The tables for analysis that fit the job, as CSV, and then the result files of RELAIS. */
export async function saveAllResults(project: Project, output: OutputSettings): Promise<void> {
  const tables = tablesForJob(project);
  await project.apply(exportTables, { tables, csv: true, ...output, separator: "," });
  await saveResultFiles(project, output, true);
}
