import { cleanValue } from "../../engine/columns/dataset.ts";
import { InputError } from "../../engine/errors.ts";
import { counted } from "../../engine/words.ts";
import { readRows } from "../../io/read/files.ts";
import { parseSeparator } from "../../io/read/separator.ts";
import { sameName } from "./target.ts";

// Dictionaries, allowed pairs and corrections. Their first row is given with the rest, header or not.

export async function readList(path: string, separator = ""): Promise<{ line: number; cells: string[] }[]> {
  const { rows } = await readRows(path, { separator: parseSeparator(separator) }, false);
  return rows.map(({ line, cells }) => ({ line, cells: cells.map(cleanValue) }));
}

/** A separator that no text has, under which each row is one value. */
const NO_SEPARATOR = "\uffff";

/** The column that is headed by the variable's name, or else the first. */
export async function readValues(path: string, variable: string, separator?: string): Promise<string[]> {
  const rows = await readList(path, separator);
  const headed = rows[0].cells.findIndex((cell) => sameName(cell, variable));
  const values = rows.map(({ cells }) => cells[Math.max(0, headed)] ?? "");
  if (headed >= 0 || separator || rows[0].cells.length === 1) return values;
  // A list of values like "ROSSI, MARIO" looks like two columns, so whole rows count too.
  return values.concat(await readValues(path, variable, NO_SEPARATOR));
}

export async function readValuePairs(path: string, separator?: string): Promise<[string, string][]> {
  return (await readList(path, separator)).map(({ line, cells }) => {
    const width = Math.max(Math.min(2, cells.length), cells.findLastIndex(Boolean) + 1);
    if (width === 2) return [cells[0], cells[1]];
    throw new InputError(
      `${path}:${line}: The row has ${counted(width, "field")}, and needs two. Mend it, or name the file's separator.`,
    );
  });
}
