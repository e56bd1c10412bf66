import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unknownName } from "../../engine/choose.ts";
import type { Dataset } from "../../engine/columns/dataset.ts";
import { recordFrame } from "../../engine/columns/frame.ts";
import type { HeldTable } from "../../engine/columns/table.ts";
import { mapItems, singleThread } from "../../engine/worker-pool.ts";
import { CSV } from "../../io/write/escape.ts";
import { reportFile, tableFile } from "../../store/folder.ts";
import { loadTableTask } from "../../store/tables.ts";
import type { Project } from "./project.ts";
import { MANY_ROWS, writeTables } from "./writing.ts";

// The tables and reports of a project, as steps save and load them.

export async function saveTables(project: Project, tables: Record<string, HeldTable>): Promise<void> {
  const entries = Object.entries(tables);
  const files = entries.map(([name, table]) => {
    return { path: project.folder.stage(tableFile(name)), table, format: CSV, checksum: true };
  });
  const checksums = await writeTables(project, "Saving tables", files);
  entries.forEach(([name, { columns, frame }], i) => {
    project.data.tables[name] = { stage: project.stage, columns, rows: frame.length, sha256: checksums[i] };
  });
}

/** Stored tables. A first column of rising record numbers comes back as the keys. */
export function loadDatasets(project: Project, names: readonly string[]): Promise<Dataset[]> {
  const { tables } = project.data;
  const stored = names.map((name) => {
    if (!Object.hasOwn(tables, name)) throw unknownName("table", name, Object.keys(tables));
    return { path: project.folder.locate(tableFile(name)), sha256: tables[name].sha256 };
  });
  const large = names.some((name) => tables[name].rows > MANY_ROWS);
  return mapItems(large ? project.pool : singleThread, loadTableTask, stored, {
    label: "Loading",
    total: names.length,
    large,
  });
}

export async function loadTable(project: Project, name: string): Promise<HeldTable> {
  const [dataset] = await loadDatasets(project, [name]);
  const { columns } = project.data.tables[name];
  const { length, cells } = recordFrame(dataset);
  return { columns, frame: { length, cells: cells.slice(-columns.length) } };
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
