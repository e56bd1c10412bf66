import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unknownName } from "../../engine/choose.ts";
import type { Dataset } from "../../engine/columns/dataset.ts";
import type { Dictionary } from "../../engine/columns/dictionary.ts";
import type { Frame } from "../../engine/columns/frame.ts";
import type { HeldTable } from "../../engine/columns/table.ts";
import { mapItems, singleThread } from "../../engine/worker-pool.ts";
import { reportFile, tableFile } from "../../store/folder.ts";
import { staysOutOfGit } from "../../store/git.ts";
import { loadTableTask, saveTableTask } from "../../store/tables.ts";
import type { Project } from "./project.ts";
import { MANY_ROWS } from "./writing.ts";

// The tables and reports of a project, as steps save and load them.

export async function saveTables(project: Project, tables: Record<string, HeldTable>): Promise<void> {
  const entries = Object.entries(tables);
  const files = entries.map(([name, table]) => {
    return { path: project.folder.stage(tableFile(name)), table, cache: project.folder.cacheOf(name) };
  });
  const total = files.reduce((rows, { table }) => rows + table.frame.length, 0);
  const job = { label: "Saving tables", total, large: total > MANY_ROWS };
  const checksums = await mapItems(project.pool, saveTableTask, files, job);
  if (job.large) project.syncAhead(files.map(({ path }) => path));
  entries.forEach(([name, { columns, frame }], i) => {
    project.data.tables[name] = { stage: project.stage, columns, rows: frame.length, sha256: checksums[i] };
  });
}

async function loadFrames(project: Project, names: readonly string[]): Promise<Frame[]> {
  const { tables } = project.data;
  const stored = names.map((name) => {
    if (!Object.hasOwn(tables, name)) throw unknownName("table", name, Object.keys(tables));
    return {
      path: project.folder.locate(tableFile(name, tables[name])),
      ignored: staysOutOfGit(project.data, name),
      sha256: tables[name].sha256,
      cache: project.folder.cacheOf(name),
    };
  });
  const large = names.some((name) => tables[name].rows > MANY_ROWS);
  const frames = await mapItems(large ? project.pool : singleThread, loadTableTask, stored, {
    label: "Loading",
    total: names.length,
    large,
  });
  return frames.map(({ length, cells }, i) => ({
    length,
    cells: cells.slice(-tables[names[i]].columns.length),
  }));
}

/** Stored tables of records, whose first column has their keys. */
export async function loadDatasets(project: Project, names: readonly string[]): Promise<Dataset[]> {
  return (await loadFrames(project, names)).map(({ cells: [keys, ...cells] }, i) => ({
    keys: keys.values,
    columns: cells.map(({ values, dictionary }, j) => ({
      name: project.data.tables[names[i]].columns[j + 1],
      codes: values,
      dictionary: dictionary as Dictionary,
    })),
  }));
}

export async function loadTable(project: Project, name: string): Promise<HeldTable> {
  const [frame] = await loadFrames(project, [name]);
  return { columns: project.data.tables[name].columns, frame };
}

const textOf = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join("");

export function saveReport(project: Project, name: string, lines: readonly string[]): void {
  writeFileSync(project.folder.stage(reportFile(name)), textOf(lines));
  project.data.reports[name] = { stage: project.stage };
}

/** The report of a step that is refused, which stays out of git as the step left the project unchanged. */
export function saveRefusal(project: Project, name: string, lines: readonly string[]): string {
  const path = join(project.folder.path, reportFile(`${name}-refused.txt`));
  mkdirSync(join(path, ".."), { recursive: true });
  writeFileSync(path, textOf(lines));
  return path;
}
