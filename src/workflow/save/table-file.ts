// Any table as a file for another program. It is no step, and changes nothing in the project.
import { extname, resolve } from "node:path";
import { valuesOf } from "../../engine/columns/dictionary.ts";
import type { Cells } from "../../engine/columns/frame.ts";
import { rowCount, scanTable, type Table } from "../../engine/columns/table.ts";
import { InputError } from "../../engine/errors.ts";
import { CSV } from "../../io/write/escape.ts";
import { replaceFile, writeTable } from "../../io/write/files.ts";
import type { ColumnType } from "../../io/write/typed.ts";
import type { MergeRule } from "../entities/merge-rule.ts";
import { openAnalysisTable } from "../entities/tables.ts";
import { Project } from "../project/project.ts";
import { checkTarget } from "./export.ts";
import { openTable, tableName } from "./tables.ts";

export const FILE_FORMATS = ["csv", "xlsx", "parquet"] as const;

/** The columns of the project's own figures that may hold a user's text, which is never made a number. */
const USERS_TEXT = ["value", "block", "variable", "other", "reviewer", "note"];
const HOLDS_RECORDS = /ds[ab]$|matchtable$|^(linked|entities|merged|all_matches|inaccurate_values)$/;

/** The numbers that relais has made are numbers. All that comes from the user's files is text, so no code loses a zero. */
function columnTypes(name: string, table: Table): ColumnType[] {
  const typeOf = ({ dictionary, real }: Cells, column: number): ColumnType => {
    if (!dictionary) return "integer";
    if (real) return "real";
    if (HOLDS_RECORDS.test(name) || USERS_TEXT.includes(table.columns[column])) return "text";
    const values = valuesOf(dictionary).filter(Boolean);
    if (values.length === 0 || values.some((value) => Number.isNaN(Number(value)))) return "text";
    return values.every((value) => /^-?\d{1,15}$/.test(value)) ? "integer" : "real";
  };
  let types = table.columns.map((): ColumnType => "text");
  scanTable(table, 0, ({ cells }) => {
    types = cells.map(typeOf);
    return false;
  });
  return types;
}

/** Files in these folders are the project's own. */
const OWN_FOLDERS = /^(tables|backups)\//;

/** The extension chooses the format. Gives the number of rows. */
export async function exportTable(
  project: Project,
  given: string,
  file: string,
  { verbatim = project.data.output.verbatim, rule }: { verbatim?: boolean; rule?: MergeRule } = {},
): Promise<number> {
  const path = resolve(file);
  const format = FILE_FORMATS.find((one) => extname(path).toLowerCase() === `.${one}`);
  if (!format)
    throw new InputError(`${file} does not end in .csv, .xlsx or .parquet. Name the file so that it does.`);
  checkTarget(project, path);
  if (OWN_FOLDERS.test(project.relative(path)))
    throw new InputError(`${file} lies among the project's own tables. Choose another folder.`);
  const name = tableName(project, given);
  if (rule && name !== "merged")
    throw new InputError(`The choice of values is for the table merged, and not for ${name}.`);
  const table = rule ? await openAnalysisTable(project, "merged", rule) : await openTable(project, name);
  project.options.progress?.({ label: "Writing the file", done: 0, total: 0 });
  await replaceFile(path, async (partial) => {
    if (format === "csv")
      return writeTable({ path: partial, table, format: { ...CSV, guard: !verbatim }, checksum: false });
    const write =
      format === "xlsx"
        ? (await import("../../io/write/xlsx.ts")).writeWorkbook
        : (await import("../../io/write/parquet.ts")).writeParquet;
    return write(partial, table, columnTypes(name, table));
  });
  return rowCount(table);
}
