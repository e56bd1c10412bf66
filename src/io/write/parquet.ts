import type { Table } from "../../engine/columns/table.ts";
import { fileWriter, ParquetWriter, schemaFromColumnData } from "hyparquet-writer";
import { type ColumnType, scanTyped } from "./typed.ts";

const PARQUET_TYPES = { text: "STRING", integer: "INT64", real: "DOUBLE" } as const;

export function writeParquet(path: string, table: Table, types: readonly ColumnType[]): void {
  const described = table.columns.map((name, i) => ({ name, type: PARQUET_TYPES[types[i]], data: [] }));
  const parquet = new ParquetWriter({
    writer: fileWriter(path),
    schema: schemaFromColumnData({ columnData: described }),
  });
  scanTyped(table, types, (columns) => {
    const columnData = columns.map((cells, i) => ({
      name: table.columns[i],
      data: types[i] === "integer" ? cells.map((cell) => (cell === null ? null : BigInt(cell))) : cells,
    }));
    void parquet.write({ columnData, rowGroupSize: columns[0].length });
  });
  void parquet.finish();
}
