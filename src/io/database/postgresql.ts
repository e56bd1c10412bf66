import pg from "pg";
import { floatText } from "../read/values.ts";
import {
  type Connect,
  doubleQuoted,
  FETCH_ROWS,
  qualified,
  readableKey,
  selectAll,
  type Table,
  type TableName,
  type TextRows,
} from "./driver.ts";
import { logIn } from "./postgresql-login.ts";

/**
 * The settings make the text, and the order of a table without a key, the same on every reading and for every
 * account. The last one has a cursor planned for reading all its rows.
 */
const BEGIN = `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
  SET LOCAL client_encoding = 'UTF8'; SET LOCAL TimeZone = 'UTC'; SET LOCAL DateStyle = 'ISO';
  SET LOCAL IntervalStyle = 'postgres'; SET LOCAL extra_float_digits = 3; SET LOCAL bytea_output = 'hex';
  SET LOCAL lc_monetary = 'C'; SET LOCAL lc_numeric = 'C'; SET LOCAL lc_time = 'C';
  SET LOCAL synchronize_seqscans = off; SET LOCAL max_parallel_workers_per_gather = 0;
  SET LOCAL cursor_tuple_fraction = 1`;

const COLUMNS = `SELECT attname, pg_catalog.has_column_privilege(attrelid, attnum, 'SELECT')
  FROM pg_catalog.pg_attribute WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped
  ORDER BY attnum`;

/** From the constraint, since its index also lists the columns of an INCLUDE clause. */
const PRIMARY_KEY = `SELECT a.attname FROM pg_catalog.pg_constraint c
  JOIN pg_catalog.pg_attribute a ON a.attrelid = c.conrelid AND a.attnum = ANY (c.conkey)
  WHERE c.conrelid = to_regclass($1) AND c.contype = 'p' ORDER BY array_position(c.conkey, a.attnum)`;

/**
 * Each FETCH is a statement of its own, so statement_timeout stops between them. It would run on for the
 * protocol's own cursors, which are one statement from the first row to the last.
 */
async function* rowsOf(client: pg.Client, select: string): AsyncGenerator<TextRows> {
  await client.query(`DECLARE reading NO SCROLL CURSOR FOR ${select}`);
  const fetch = { text: `FETCH ${FETCH_ROWS} FROM reading`, rowMode: "array" } as const;
  for (let result; (result = await client.query<(string | null)[]>(fetch)).rows.length > 0;) {
    // The server would write the real 12345678 as 1.2345678e+07.
    const isReal = result.fields.map((field) => field.dataTypeID === pg.types.builtins.FLOAT4);
    yield result.rows.map((row) =>
      row.map((value, index) => (value !== null && isReal[index] ? floatText(Number(value)) : (value ?? ""))),
    );
  }
  await client.query("CLOSE reading");
}

async function find(client: pg.Client, name: TableName): Promise<Table | undefined> {
  const ask = async (text: string): Promise<string[][]> =>
    (await client.query({ text, values: [qualified(name, doubleQuoted)], rowMode: "array" })).rows;
  const listed = await ask(COLUMNS);
  const [readable, withheld] = ["t", "f"].map((right) =>
    listed.filter(([, has]) => has === right).map(([column]) => column),
  );
  if (readable.length === 0) return undefined;
  const key = readableKey((await ask(PRIMARY_KEY)).flat(), readable);
  const list = readable.map((column) => `t.${doubleQuoted(column)}`).join(", ");
  const select = selectAll(name, key, doubleQuoted, list);
  // Finds any other obstacle now, and keeps the table from being altered until it has been read.
  await client.query(`${select} LIMIT 0`);
  return {
    // The server writes all of a bytea column in hexadecimal itself.
    columns: readable.map((column) => ({ name: column, binary: false })),
    withheld: withheld.length > 0 ? { names: withheld, complete: true } : undefined,
    key,
    rows: () => rowsOf(client, select),
  };
}

export const connect: Connect = async (server, password) => {
  const { client, notes } = await logIn(server, password);
  const close = (): Promise<void> => client.end().catch(() => undefined);
  try {
    await client.query(BEGIN);
  } catch (error) {
    await close();
    throw error;
  }
  return { notes, find: (name) => find(client, name), close };
};
