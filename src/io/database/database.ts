import { createHash } from "node:crypto";
import { cleanValue, type Dataset } from "../../engine/columns/dataset.ts";
import { InputError } from "../../engine/errors.ts";
import { counted, printable, quoted } from "../../engine/words.ts";
import type { Batch } from "../read/batch.ts";
import { batchOf } from "../read/batch-writer.ts";
import { LineError } from "../read/faults.ts";
import { readRecords } from "../read/records.ts";
import type { Detected } from "../read/table.ts";
import type { Connect, Server, Session, TableName } from "./driver.ts";
import { causeOf, connectFault } from "./faults.ts";

/** Each driver loads only when it is used. */
export const DATABASES = {
  mysql: { title: "MySQL", port: 3306, load: () => import("./mysql.ts") },
  oracle: { title: "Oracle", port: 1521, load: () => import("./oracle.ts") },
  postgresql: { title: "PostgreSQL", port: 5432, load: () => import("./postgresql.ts") },
} satisfies Record<string, { title: string; port: number; load(): Promise<{ connect: Connect }> }>;

export interface Database extends Server {
  system: keyof typeof DATABASES;
}

interface TableRead {
  dataset: Dataset;
  detected: Detected;
  /** Of the column names and the values in order, so that a replay can tell whether the table has changed. */
  sha256: string;
}

export function describeDatabase({ system, database, host, port }: Database): string {
  return printable(`the ${DATABASES[system].title} database ${quoted(database)} at ${host}:${port}`);
}

/**
 * Reads tables or views from one snapshot of a database. `advance` is told how many rows have just arrived.
 */
export async function readTables(
  database: Database,
  password: string,
  tables: readonly string[],
  advance?: (rows: number) => void,
): Promise<TableRead[]> {
  const { title, load } = DATABASES[database.system];
  const { connect } = await load();
  const session = await connect(database, password).catch((error) => {
    throw connectFault(describeDatabase(database), error, password);
  });
  const results: TableRead[] = [];
  let received = 0;
  try {
    // Every name is checked before any long reading.
    const found = [];
    for (const table of tables) found.push(await findTable(session, table, database));
    for (const { name, columns } of found) {
      received = 0;
      const read = await readTable(session, name, columns, (rows) => {
        received += rows;
        advance?.(rows);
      });
      read.detected.description = `${title} ${read.detected.description}`;
      results.push(read);
    }
    return results;
  } catch (error) {
    const table = `table ${quoted(printable(tables[results.length]))}`;
    if (error instanceof LineError) throw new InputError(`In ${table}, row ${error.line}: ${error.message}`);
    if (error instanceof InputError) throw error;
    throw new InputError(
      `Reading from ${describeDatabase(database)} failed after ${counted(received, "row")} of ${table}: ${causeOf(error, password)}. Nothing was imported.`,
    );
  } finally {
    await session.close();
  }
}

/**
 * Finds a table by trying its name as typed, then in lower and upper case, since SQL changes the case of
 * unquoted names. Each spelling is tried as a table name, and then as `schema.table`.
 */
async function findTable(
  session: Session,
  typed: string,
  database: Database,
): Promise<{ name: TableName; columns: string[] }> {
  for (const spelling of new Set(
    typed.includes("\0") ? [] : [typed, typed.toLowerCase(), typed.toUpperCase()],
  )) {
    const [, schema, table] = /^([^.]+)\.(.+)$/s.exec(spelling) ?? [];
    for (const name of [{ table: spelling }, ...(table ? [{ schema, table }] : [])]) {
      const columns = await session.columns(name);
      if (columns) return { name, columns };
    }
  }
  throw new InputError(
    `There is no table or view ${quoted(printable(typed))} in ${describeDatabase(database)} that this user may read. Check the name; one in another schema is written schema.table.`,
  );
}

async function readTable(
  session: Session,
  name: TableName,
  columns: string[],
  advance: (rows: number) => void,
): Promise<TableRead> {
  const key = await session.primaryKey(name);
  const hash = createHash("sha256").update(JSON.stringify(columns));
  async function* batches(): AsyncGenerator<Batch> {
    let line = 0;
    for await (const rows of session.rows(name, key)) {
      for (const row of rows) hash.update(JSON.stringify(row));
      yield batchOf(
        rows.map((cells) => ({ line: ++line, cells })),
        columns.length,
      );
      advance(rows.length);
    }
  }
  const order =
    key.length > 0
      ? `Records are numbered in the order of the primary key (${printable(key.join(", "))}).`
      : "There is no primary key, so records are numbered in the order in which the server sent them.";
  const records = await readRecords({
    header: columns.map(cleanValue),
    batches: batches(),
    detected: () => ({ description: `table ${quoted(printable(name.table))}`, notes: [order] }),
  });
  return { ...records, sha256: hash.digest("hex") };
}
