import { existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import * as z from "zod";
import { rowCount, type Table } from "../../engine/columns/table.ts";
import { InputError } from "../../engine/errors.ts";
import { counted } from "../../engine/words.ts";
import { parseSeparator } from "../../io/read/separator.ts";
import type { Piece } from "../../io/write/pieces.ts";
import { outputSchema, type OutputSettings } from "../../store/format.ts";
import { ANALYSIS_TABLES } from "../entities/tables.ts";
import { ALL_MATCHES, hasPasses } from "../passes/whole.ts";
import { needsData } from "../project/needs.ts";
import type { Project, Step } from "../project/project.ts";
import { writeTables } from "../project/writing.ts";
import { openTable, tableName } from "./tables.ts";

/** The files of guide section 13. Any other table goes to a file of its own name. */
export const RESULT_FILES: Record<string, string> = {
  matchtable: "Match.txt",
  possiblematchtable: "PossibleMatch.txt",
  residual_dsa: "ResidualDSA.txt",
  residual_dsb: "ResidualDSB.txt",
};

/**
 * With `plain`, the result tables too are written under their own names, one row to a pair. The tables in `analysis`
 * come first, and are always CSV.
 */
const schema = z.strictObject({
  tables: z.array(z.string()).min(1),
  plain: z.boolean().optional(),
  analysis: z.array(z.enum(ANALYSIS_TABLES)).optional(),
  ...outputSchema.shape,
});
export type ExportParams = z.infer<typeof schema>;

export const filesOfExport = ({ tables, plain, analysis = [] }: ExportParams): string[] => [
  ...analysis.map((name) => `${name}.csv`),
  ...tables.map((name) => (!plain && Object.hasOwn(RESULT_FILES, name) ? RESULT_FILES[name] : `${name}.txt`)),
];

function checkOutput(
  project: Project,
  { folder, separator, first, verbatim }: OutputSettings,
): OutputSettings {
  return { folder: project.relative(folder), separator: parseSeparator(separator) ?? ";", first, verbatim };
}

/** Changes the settings that the next export starts from. */
export function setOutput(project: Project, settings: Partial<OutputSettings>): Promise<void> {
  return project.transact(async () => {
    project.data.output = checkOutput(project, { ...project.data.output, ...settings });
  });
}

export const exportTables: Step<ExportParams, { rows: number[] }> = {
  name: "export",
  title: "Saved files",
  stage: "export",
  adds: true,
  schema,
  needs: needsData,
  normalise: (project, params) => ({
    ...params,
    ...checkOutput(project, params),
    tables: [...new Set(params.tables.map((name) => tableName(project, name)))],
  }),
  async run(project, params) {
    const { first, plain, analysis = [] } = params;
    const folder = project.absolute(params.folder);
    const paths = filesOfExport(params).map((file) => join(folder, file));
    for (const path of paths) checkTarget(project, path);
    mkdirSync(folder, { recursive: true });
    const files: Piece[] = [];
    for (const name of analysis)
      files.push(
        pendingFile(project, paths[files.length], await openTable(project, name), {
          ...params,
          separator: ",",
        }),
      );
    for (const name of params.tables) {
      const stacked = !plain && Object.hasOwn(RESULT_FILES, name);
      const allPasses = stacked && name === "matchtable" && hasPasses(project);
      const table = await openTable(project, allPasses ? ALL_MATCHES : name, { first, stacked });
      files.push(pendingFile(project, paths[files.length], table, params));
    }
    await writeTables(project, "Writing files", files);
    if (analysis.length > 0) noteExported(project, folder, paths);
    return { rows: files.map(({ table }) => rowCount(table)) };
  },
  describe: (params, { rows }) => [
    filesOfExport(params)
      .map((file, i) => `${file} (${counted(rows[i], /match(table)?\.txt$/i.test(file) ? "pair" : "row")})`)
      .join(", "),
  ],
};

/** What `relais export` has put beside the saved files would be taken for part of them. */
function noteExported(project: Project, folder: string, written: readonly string[]): void {
  const isTable = (file: string): boolean => ANALYSIS_TABLES.some((name) => file.startsWith(`${name}.`));
  const others = readdirSync(folder).filter(
    (file) => isTable(file) && /\.(csv|xlsx|parquet)$/.test(file) && !written.includes(join(folder, file)),
  );
  project.onceLanded(() => {
    const left = others.filter((file) => existsSync(join(folder, file)));
    if (left.length > 0)
      project.notice(`Not written again, and so perhaps out of date: ${left.join(", ")}. Export them again.`);
  });
}

/** A file that takes its place when the change lands. */
function pendingFile(
  project: Project,
  target: string,
  table: Table,
  { separator, verbatim }: OutputSettings,
): Piece {
  const path = project.folder.stageOutside(target);
  return { path, table, format: { separator, guard: !verbatim } };
}

/** Writes a table to a file of the user's naming. It is no step, so a replay never overwrites what they add to it. */
export function saveTableAs(project: Project, name: string, file: string): Promise<void> {
  return project.transact(async () => {
    const { output } = project.data;
    const path = project.absolute(file);
    checkTarget(project, path);
    const table = await openTable(project, name, output);
    mkdirSync(dirname(path), { recursive: true });
    await writeTables(project, "Writing files", [pendingFile(project, path, table, output)]);
  });
}

export const isSource = (project: Project, path: string): boolean =>
  project.data.sources.some((source) => source.path === project.relative(path));

export function checkTarget(project: Project, path: string): void {
  const fault = isSource(project, path)
    ? "is an input of this project, and would be overwritten"
    : statSync(path, { throwIfNoEntry: false })?.isDirectory() && "is a folder";
  if (fault) throw new InputError(`${path} ${fault}. Choose another output folder.`);
}
