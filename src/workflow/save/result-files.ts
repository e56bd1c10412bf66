import { join } from "node:path";
import type { OutputSettings } from "../../store/format.ts";
import type { AnalysisTable } from "../entities/tables.ts";
import { Project } from "../project/project.ts";
import { exportTables, filesOfExport, isSource, RESULT_FILES, setOutput } from "./export.ts";

/**
 * Writes RELAIS's result files after any tables for `analysis`, and removes the files of an earlier run that would be
 * taken for part of this one.
 */
export async function saveResultFiles(
  project: Project,
  output: OutputSettings,
  residuals: boolean,
  analysis?: AnalysisTable[],
): Promise<void> {
  const wanted = (table: string): boolean =>
    table in project.data.tables && (residuals || !table.startsWith("residual"));
  const params = { tables: Object.keys(RESULT_FILES).filter(wanted), analysis, ...output };
  await setOutput(project, output);
  const folder = project.absolute(project.data.output.folder);
  // A file called merged.csv is the user's own, unless a saved step wrote it here.
  const own = project
    .lastSaved()
    .done()
    .flatMap((done) => {
      const saved =
        done.step.name === exportTables.name ? exportTables.schema.safeParse(done.params).data : undefined;
      return saved?.folder === project.data.output.folder ? (saved.analysis ?? []) : [];
    });
  for (const file of filesOfExport({ ...params, tables: Object.keys(RESULT_FILES), analysis: own })) {
    const path = join(folder, file);
    if (filesOfExport(params).includes(file) || isSource(project, path)) continue;
    project.folder.removeOutside(path);
  }
  await project.apply(exportTables, params);
}
