import { type Frame, frameOf, rowOf, sliceFrame } from "./frame.ts";

/** A table held wholly in memory. It is plain data, so it can be sent to another thread. */
export interface HeldTable {
  columns: string[];
  frame: Frame;
}

/** A table too large to hold, whose rows are made as they are read. */
export interface StreamedTable {
  columns: string[];
  rows: number;
  /** Passes on the rows from `from`, until `visit` returns false. */
  scan(from: number, visit: (frame: Frame) => boolean): void;
}

export type Table = HeldTable | StreamedTable;

export const tableOf = (columns: string[], rows: readonly (readonly (string | number)[])[]): HeldTable => ({
  columns,
  frame: frameOf(columns.length, rows),
});

export const rowCount = (table: Table): number => ("frame" in table ? table.frame.length : table.rows);

export function scanTable(table: Table, from: number, visit: (frame: Frame) => boolean): void {
  if ("frame" in table) visit(sliceFrame(table.frame, from));
  else table.scan(from, visit);
}

export function rowsOf(table: Table, from = 0, count = Infinity): string[][] {
  const rows: string[][] = [];
  scanTable(table, from, (frame) => {
    for (let i = 0; i < frame.length && rows.length < count; i++) rows.push(rowOf(frame, i));
    return rows.length < count;
  });
  return rows;
}

/** The table with the columns at these places, in their order. */
export function withColumns(table: Table, places: readonly number[]): Table {
  const columns = places.map((place) => table.columns[place]);
  const picked = ({ length, cells }: Frame): Frame => ({
    length,
    cells: places.map((place) => cells[place]),
  });
  if ("frame" in table) return { columns, frame: picked(table.frame) };
  return {
    columns,
    get rows() {
      return table.rows;
    },
    scan: (from, visit) => table.scan(from, (frame) => visit(picked(frame))),
  };
}
