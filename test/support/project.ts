import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { rowsOf } from "../../src/engine/columns/table.ts";
import { readFiles } from "../../src/workflow/data/read-files.ts";
import { withProject } from "../../src/workflow/project/open.ts";
import type { Project } from "../../src/workflow/project/project.ts";
import { openTable } from "../../src/workflow/save/tables.ts";
import { scratch } from "./scratch.ts";

interface Workbench {
  project: Project;
  /** Holds the given files, and the project in `project/`. */
  folder: string;
  notices: string[];
}

/** Works on a new project that has read a.csv, and b.csv if it is among the files. */
export function onFiles(
  files: Record<string, string | Uint8Array>,
  work: (bench: Workbench) => Promise<void>,
) {
  const folder = scratch(files);
  const notices: string[] = [];
  return withProject(
    join(folder, "project"),
    "replace",
    { notice: (text) => notices.push(text) },
    async (project) => {
      const [a, b] = ["a.csv", "b.csv"].map((name) => ({ file: join(folder, name) }));
      await project.apply(readFiles, "b.csv" in files ? { a, b } : { a });
      await work({ project, folder, notices });
    },
  );
}

export async function records(project: Project, name: string) {
  const table = await openTable(project, name);
  return rowsOf(table).map((row) => Object.fromEntries(table.columns.map((column, i) => [column, row[i]])));
}

export const column = async (project: Project, table: string, name: string) =>
  (await records(project, table)).map((row) => row[name]);

/** The text of every file that git would keep, by path. */
export function versioned(folder: string) {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .filter((path) => !/\.lock|\.cache|relais\.log/.test(path));
  return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}
