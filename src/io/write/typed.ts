// What the formats that tell numbers from text have in common.

import { gather } from "../../engine/columns/arrays.ts";
import { valueOf } from "../../engine/columns/dictionary.ts";
import { type Cells, sliceFrame } from "../../engine/columns/frame.ts";
import { scanTable, type Table } from "../../engine/columns/table.ts";

export type ColumnType = "text" | "integer" | "real";
export type TypedCell = string | number | null;

const ROWS_PER_BATCH = 100_000;

/** Passes on a table in batches of rows, column by column. An empty cell is null. */
export function scanTyped(
  table: Table,
  types: readonly ColumnType[],
  visit: (columns: TypedCell[][]) => void,
): void {
  const typed = ({ values, rows, dictionary }: Cells, type: ColumnType): TypedCell[] =>
    Array.from(rows ? gather(values, rows) : values, (code) => {
      const text = dictionary ? valueOf(dictionary, code) : String(code);
      return text === "" ? null : type === "text" ? text : Number(text);
    });
  scanTable(table, 0, (frame) => {
    for (let from = 0; from < frame.length; from += ROWS_PER_BATCH) {
      const { cells } = sliceFrame(frame, from, Math.min(frame.length, from + ROWS_PER_BATCH));
      visit(cells.map((column, i) => typed(column, types[i])));
    }
    return true;
  });
}
