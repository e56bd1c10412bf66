import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { scratch } from "../../support/scratch.ts";

/** The result of a query, as DuckDB writes it to Parquet. */
export async function parquetOf(query: string, options = "COMPRESSION snappy") {
  const path = join(scratch(), "made.parquet");
  const instance = await DuckDBInstance.create(":memory:", {
    threads: "1",
    autoinstall_known_extensions: "false",
  });
  await (await instance.connect()).run(`COPY (${query}) TO '${path}' (FORMAT parquet, ${options})`);
  instance.closeSync();
  return readFileSync(path);
}
