import { createHash } from "node:crypto";
import { cleanValue, type Dataset } from "../../engine/columns/dataset.ts";
import { InputError } from "../../engine/errors.ts";
import { counted, printable, quoted } from "../../engine/words.ts";
import type { Batch } from "../read/batch.ts";
import { batchOf } from "../read/batch-writer.ts";
import { LineError } from "../read/faults.ts";
import { readRecords } from "../read/records.ts";
import type { Detected } from "../read/table.ts";
import { decodeBinaryColumns } from "./binary.ts";
import type { Connect, Server, Session, Table, TableName } from "./driver.ts";
import { connectFault, readFault } from "./faults.ts";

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
  let current = tables[0];
  let received = 0;
  try {
    // Every name is checked before any long reading.
    const found = [];
    for (current of tables) found.push(await findTable(session, current, database));
    for (const { name, table } of found) {
      current = tables[results.length];
      received = 0;
      const read = await readTable(name, table, (rows) => {
        received += rows;
        advance?.(rows);
      });
      read.detected.description = `${title} ${read.detected.description}`;
      results.push(read);
    }
    results[0].detected.notes.push(...(session.notes ?? []));
    return results;
  } catch (error) {
    const table = `table ${quoted(printable(current))}`;
    if (error instanceof LineError) throw new InputError(`In ${table}, row ${error.line}: ${error.message}`);
    if (error instanceof InputError) throw error;
    throw readFault(
      `Reading from ${describeDatabase(database)} failed after ${counted(received, "row")} of ${table}`,
      error,
      password,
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
): Promise<{ name: TableName; table: Table }> {
  for (const spelling of new Set(
    typed.includes("\0") ? [] : [typed, typed.toLowerCase(), typed.toUpperCase()],
  )) {
    const [, schema, table] = /^([^.]+)\.(.+)$/s.exec(spelling) ?? [];
    for (const name of [{ table: spelling }, ...(table ? [{ schema, table }] : [])]) {
      const found = await session.find(name);
      if (found) return { name, table: found };
    }
  }
  throw new InputError(
    `There is no table or view ${quoted(printable(typed))} in ${describeDatabase(database)} that this user may read. Check the name; one in another schema is written schema.table.`,
  );
}

async function readTable(name: TableName, table: Table, advance: (rows: number) => void): Promise<TableRead> {
  const columns = table.columns.map((column) => column.name);
  const hash = createHash("sha256").update(JSON.stringify(columns));
  async function* batches(): AsyncGenerator<Batch> {
    let line = 0;
    for await (const rows of table.rows()) {
      for (const row of rows) hash.update(JSON.stringify(row));
      yield batchOf(
        rows.map((cells) => ({ line: ++line, cells })),
        columns.length,
      );
      advance(rows.length);
    }
  }
  const { dataset, detected } = await readRecords({
    header: columns.map(cleanValue),
    batches: batches(),
    detected: () => ({
      description: `table ${quoted(printable(name.table))}`,
      notes: [orderNote(table), ...withheldNotes(table)],
    }),
  });
  return {
    dataset: decodeBinaryColumns(dataset, table, detected.notes),
    detected,
    sha256: hash.digest("hex"),
  };
}

function orderNote({ key, withheld }: Table): string {
  return key.length > 0
    ? `Records are numbered in the order of the primary key (${printable(key.join(", "))}).`
    : `There is no primary key${withheld ? " that this user may read" : ""}, so records are numbered in the order in which the server sent them.`;
}

function withheldNotes({ withheld }: Table): string[] {
  if (!withheld) return [];
  const { names, complete } = withheld;
  const notes =
    names.length > 0
      ? [
          `Left out ${counted(names.length, "column")} that this user may not read: ${printable(names.join(", "))}.`,
        ]
      : [];
  if (!complete)
    notes.push("This user may read some columns only. The server may hide others, even their names.");
  return notes;
}
