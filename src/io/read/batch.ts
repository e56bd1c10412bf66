import { cleanValue } from "../../engine/columns/dataset.ts";
import { SLACK } from "../../engine/columns/dictionary.ts";

/**
 * Rows as positions in UTF-8 text, so that no cell needs a string. Row r has the fields from `firsts[r]` up
 * to `firsts[r + 1]`, and field f spans `starts[f]` to `ends[f]`. A batch is valid until the next one is
 * asked for.
 */
export interface Batch {
  count: number;
  /** Goes on for `SLACK` bytes after the last field. */
  bytes: Buffer;
  starts: Int32Array;
  ends: Int32Array;
  firsts: Int32Array;
  /** The line on which each row begins. */
  lines: Int32Array;
}

export interface Row {
  line: number;
  cells: string[];
}

export function emptyBatch(bytes: number, fields: number, rows: number): Batch {
  return {
    count: 0,
    bytes: Buffer.alloc(bytes + SLACK),
    starts: new Int32Array(fields),
    ends: new Int32Array(fields),
    firsts: new Int32Array(rows + 1),
    lines: new Int32Array(rows),
  };
}

export function rowAt({ bytes, starts, ends, firsts, lines }: Batch, row: number, clean = cleanValue): Row {
  const cells: string[] = [];
  for (let field = firsts[row]; field < firsts[row + 1]; field++) {
    cells.push(clean(bytes.toString("utf8", starts[field], ends[field])));
  }
  return { line: lines[row], cells };
}

/** The number of fields up to the last that holds something; 0 for a blank row. */
export function usedFields({ starts, ends, firsts }: Batch, row: number): number {
  let field = firsts[row + 1];
  while (field > firsts[row] && starts[field - 1] === ends[field - 1]) field--;
  return field - firsts[row];
}

/** The same count for a row of strings. */
export const usedCells = ({ cells }: Row): number => cells.findLastIndex((cell) => cell !== "") + 1;

/** The first rows that are not blank. */
export function filledRows(batch: Batch, most: number): Row[] {
  const rows: Row[] = [];
  for (let index = 0; index < batch.count && rows.length < most; index++) {
    const row = usedFields(batch, index) > 0 && rowAt(batch, index);
    if (row && usedCells(row) > 0) rows.push(row);
  }
  return rows;
}
