import { cellOf, cleanColumn, type Dataset } from "../../engine/columns/dataset.ts";
import { findCode } from "../../engine/columns/dictionary.ts";
import { InputError } from "../../engine/errors.ts";
import { filledRows, type Row, usedCells } from "./batch.ts";
import { Collector, KEY_NAMES } from "./collect.ts";
import { nameColumns } from "./header.ts";
import { MAX_LIST_BYTES, tooLarge } from "./limits.ts";
import { type Detected, type HeadedRows, type Source, tableOf } from "./table.ts";

/** The records, or at least the first `most`, with clean values and usable column names. */
export async function readRecords(
  table: HeadedRows,
  { most = Infinity, shareRead }: { most?: number; shareRead?: () => number } = {},
): Promise<{ dataset: Dataset; detected: Detected }> {
  const collector = new Collector(table.header, shareRead);
  let count = 0;
  for await (const batch of table.batches) {
    // Whether a first column holds the keys may show only further down.
    const wanted = KEY_NAMES.includes(table.header[0]) ? Infinity : most - count;
    collector.add(wanted < batch.count ? { ...batch, count: wanted } : batch);
    if ((count += batch.count) > most) break;
  }
  const { keys, columns: all } = collector.finish(table.firstNumber);
  const keyColumns = table.header.length - all.length;
  const columns = all.filter((_, index) => !table.unreadable?.has(keyColumns + index));
  if (columns.length === 0) throw new InputError("There is no column but the record key.");
  const detected = table.detected();
  if (keyColumns > 0) detected.notes.push(`The records keep their numbers from ${table.header[0]}.`);
  if (count <= most) detected.notes.push(...oddRecords({ keys, columns }));
  const names = nameColumns(
    columns.map(({ name }) => name),
    KEY_NAMES,
    detected.notes,
  );
  return {
    dataset: {
      keys,
      columns: columns.map((column, index) => cleanColumn({ ...column, name: names[index] })),
    },
    detected,
  };
}

/**
 * Notes on a repeated header, left by concatenating files, and on a spreadsheet's row of totals. These rows
 * are not removed, since they may be real records.
 */
function oddRecords({ keys, columns }: Dataset): string[] {
  const notes: string[] = [];
  const [{ codes, dictionary, name }] = columns;
  const code = name === "" ? -1 : findCode(dictionary, name);
  const row = code < 0 ? -1 : codes.indexOf(code);
  if (row >= 0 && columns.every((column) => cellOf(column, row) === column.name)) {
    notes.push(`Record ${keys[row]} repeats the header. If it is not a record, remove it.`);
  }
  const last = keys.length > 0 ? columns.map((column) => cellOf(column, keys.length - 1)) : [];
  if (/^((grand )?total[ei]?|sum):?$/i.test(last.find(Boolean) ?? "")) {
    notes.push("The last record looks like a row of totals. If it is, remove it.");
  }
  return notes;
}

/** Every filled row as strings. Without a header, only the columns that are empty throughout are dropped. */
export async function listRows(
  source: Source | HeadedRows,
  header: boolean,
): Promise<{ names: string[]; rows: Row[] }> {
  const table = header ? tableOf(source) : undefined;
  const rows: Row[] = [];
  let size = 0;
  for await (const batch of (table ?? source).batches) {
    for (const row of filledRows(batch, Infinity)) {
      size += row.cells.reduce((length, cell) => length + cell.length + 1, 0);
      if (size > MAX_LIST_BYTES) throw tooLarge(MAX_LIST_BYTES);
      rows.push(row);
    }
  }
  // A side file has no import report in which to name the column.
  if ("header" in source && source.unreadable?.size)
    throw new InputError("A column cannot be read. Save the file again, or as CSV.");
  if (table) return { names: nameColumns(table.header, [], []), rows };
  if (rows.length === 0) throw new InputError("The file is empty.");
  const width = rows.reduce((most, row) => Math.max(most, usedCells(row)), 0);
  for (const { cells } of rows) cells.splice(width);
  return { names: [], rows };
}
