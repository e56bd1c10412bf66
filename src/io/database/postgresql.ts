import pg from "pg";
import Cursor from "pg-cursor";
import {
  type Connect,
  CONNECT_SECONDS,
  doubleQuoted,
  FETCH_ROWS,
  KEEP_ALIVE_SECONDS,
  qualified,
  selectAll,
  type TableName,
} from "./driver.ts";

/** Values stay as the server prints them. */
const types = { getTypeParser: () => (text: string) => text } as pg.CustomTypesConfig;

/** The settings make the text, and the order of a table without a key, the same on every reading. */
const BEGIN = `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
  SET LOCAL client_encoding = 'UTF8'; SET LOCAL DateStyle = 'ISO'; SET LOCAL extra_float_digits = 1;
  SET LOCAL synchronize_seqscans = off; SET LOCAL max_parallel_workers_per_gather = 0`;

const PRIMARY_KEY = `SELECT a.attname FROM pg_catalog.pg_index i
  JOIN pg_catalog.pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = ANY (i.indkey)
  WHERE i.indrelid = to_regclass($1) AND i.indisprimary ORDER BY array_position(i.indkey::int2[], a.attnum)`;

export const connect: Connect = async ({ host, port, database, user, tls }, password) => {
  const client = new pg.Client({
    ...{ host, port, database, user, types },
    // As a function, so that an empty password does not send the driver looking for another.
    password: () => password,
    ssl: tls === true,
    application_name: "relais",
    connectionTimeoutMillis: 1000 * CONNECT_SECONDS,
    keepAlive: true,
    keepAliveInitialDelayMillis: 1000 * KEEP_ALIVE_SECONDS,
  });
  // An error event with no listener would end the process. It can be ignored here, because the running query,
  // or the next one, fails too.
  client.on("error", () => undefined);
  const close = (): Promise<void> => client.end().catch(() => undefined);
  try {
    await client.connect();
    await client.query(BEGIN);
  } catch (error) {
    await close();
    throw error;
  }
  const ask = async (text: string, name: TableName): Promise<string[]> =>
    (await client.query({ text, values: [qualified(name, doubleQuoted)], rowMode: "array" })).rows.flat();
  return {
    async columns(name) {
      if ((await ask("SELECT to_regclass($1)", name))[0] === null) return undefined;
      return (await client.query(`${selectAll(name, [], doubleQuoted)} LIMIT 0`)).fields.map(
        (field) => field.name,
      );
    },
    primaryKey: (name) => ask(PRIMARY_KEY, name),
    async *rows(name, orderBy) {
      const cursor = client.query(
        new Cursor<(string | null)[]>(selectAll(name, orderBy, doubleQuoted), [], {
          rowMode: "array",
          types,
        }),
      );
      for (let rows; (rows = await cursor.read(FETCH_ROWS)).length > 0;) {
        yield rows.map((row) => row.map((value) => value ?? ""));
      }
    },
    close,
  };
};
