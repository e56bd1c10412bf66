// The comparison stage of the classic job in DuckDB: no EM, no 1:1 and no output files.
// Usage: node bench/duckdb.mjs FOLDER [BLOCKING_COLUMN]
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";

const [folder, blockKey] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create()).connect();

for (const name of ["a", "b"]) {
  await connection.run(
    `CREATE TABLE ${name} AS SELECT row_number() OVER () AS record, * FROM read_csv(?, header = true, all_varchar = true)`,
    [join(folder, `${name}.csv`)],
  );
}

const equal = (column) => `a.${column} = b.${column}`;
const similar = (column) => `jaro_winkler_similarity(a.${column}, b.${column}, 0.9) >= 0.9`;
const pattern = [similar("name"), similar("surname"), equal("dob"), equal("sex"), similar("street")]
  .map((test, bit) => `CASE WHEN ${test} THEN ${1 << bit} ELSE 0 END`)
  .join(" + ");

// A table this small is scanned by one thread, so the cross product is split by hand to use every core.
const [[threads]] = (await connection.runAndReadAll("SELECT current_setting('threads')::INTEGER")).getRows();
const conditions = blockKey
  ? [equal(blockKey)]
  : Array.from({ length: threads }, (_, part) => `a.record % ${threads} = ${part}`);
const compared = conditions
  .map((on) => `SELECT a.record AS key_a, b.record AS key_b, ${pattern} AS pattern FROM a, b WHERE ${on}`)
  .join(" UNION ALL ");

// One pass counts every pattern, and keeps apart the pairs that agree on three variables or more.
await connection.run(`
  CREATE TABLE tally AS
  SELECT pattern, if(bit_count(pattern) >= 3, key_a * 4294967296 + key_b, NULL) AS likely, count(*) AS pairs
  FROM (${compared})
  GROUP BY ALL`);
const [[pairs]] = (await connection.runAndReadAll("SELECT sum(pairs) FROM tally")).getRows();
console.log(`${pairs} pairs`);
