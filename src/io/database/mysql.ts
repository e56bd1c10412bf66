import type { Readable } from "node:stream";
import type { FieldPacket, RowDataPacket } from "mysql2";
import {
  codeOf,
  type Connect,
  FETCH_ROWS,
  qualified,
  readableKey,
  selectAll,
  type Table,
  type TableName,
  type TextRows,
} from "./driver.ts";
import { openConnection } from "./mysql-login.ts";
import { decoderOf, expressionOf, isBinary } from "./mysql-values.ts";

type Result = [RowDataPacket[], FieldPacket[]];
type Query = (sql: string) => Promise<Result>;

const quote = (name: string): string => `\`${name.replaceAll("`", "``")}\``;
const NO_TABLE = ["ER_NO_SUCH_TABLE", "ER_BAD_DB_ERROR", "ER_WRONG_TABLE_NAME", "ER_WRONG_DB_NAME"];
/** A user with rights to some tables only is also told "denied" of those that do not exist. */
const DENIED = ["ER_TABLEACCESS_DENIED_ERROR", "ER_COLUMNACCESS_DENIED_ERROR"];

/** The settings make the text the same for every account. */
const SETTINGS = `SET NAMES utf8mb4, sql_select_limit = 18446744073709551615, time_zone = '+00:00',
  sql_mode = '', lc_time_names = 'en_US', div_precision_increment = 4`;

/** MariaDB's name, and MySQL's. */
const TIME_LIMITS = "SHOW VARIABLES WHERE Variable_name IN ('max_statement_time', 'max_execution_time')";

/** Undefined if the table is missing, or the user lacks the right to ask this of it. */
const ifAllowed = (result: Promise<Result>): Promise<Result | undefined> =>
  result.catch((error) => {
    if ([...NO_TABLE, ...DENIED].includes(codeOf(error))) return undefined;
    throw error;
  });

async function readableFields(
  query: Query,
  name: TableName,
): Promise<{ fields: FieldPacket[]; withheld?: Table["withheld"] } | undefined> {
  const probe = (list?: string): Promise<Result> => query(`${selectAll(name, [], quote, list)} LIMIT 0`);
  const whole = await ifAllowed(probe());
  if (whole) return { fields: whole[1] };
  // This lists only the columns to which the user has a right of some kind.
  const [listed = []] = (await ifAllowed(query(`SHOW FULL COLUMNS FROM ${qualified(name, quote)}`))) ?? [];
  const namesOf = (readable: boolean): string[] =>
    listed.filter((row) => /\bselect\b/.test(row.Privileges) === readable).map((row) => String(row.Field));
  if (namesOf(true).length === 0) return undefined;
  const [, fields] = await probe(namesOf(true).map(quote).join(", "));
  return { fields, withheld: { names: namesOf(false), complete: false } };
}

async function primaryKey(query: Query, name: TableName): Promise<string[]> {
  const keys = await ifAllowed(query(`SHOW KEYS FROM ${qualified(name, quote)} WHERE Key_name = 'PRIMARY'`));
  return keys?.[0].map((key) => String(key.Column_name)) ?? [];
}

async function* batchesOf(stream: Readable, fields: FieldPacket[]): AsyncGenerator<TextRows> {
  const decoders = fields.map(decoderOf);
  const rows: TextRows = [];
  for await (const row of stream as AsyncIterable<(Buffer | null)[]>) {
    rows.push(row.map((sent, index) => (sent === null ? "" : decoders[index](sent))));
    if (rows.length === FETCH_ROWS) yield rows.splice(0);
  }
  yield rows;
}

/**
 * The server's time limit runs until the last row is sent, even while it waits for the client. So this takes
 * all the rows before passing any on. They wait in buffers, which are compact and outside the heap's limit.
 */
async function* receivedFirst(batches: AsyncIterable<TextRows>): AsyncGenerator<TextRows> {
  const held: Buffer[] = [];
  for await (const rows of batches) held.push(Buffer.from(JSON.stringify(rows)));
  for (let next; (next = held.shift());) yield JSON.parse(next.toString()) as TextRows;
}

export const connect: Connect = async (server, password) => {
  const connection = openConnection(server, password);
  let streaming: Readable | undefined;
  // The driver reports a lost connection on the connection only. Pass it on, or the row stream would hang.
  connection.on("error", (error) => streaming?.destroy(error));
  const query: Query = (sql) => connection.promise().query<RowDataPacket[]>(sql);
  let timeLimited: boolean;
  try {
    await connection.promise().connect();
    await query(SETTINGS);
    timeLimited = (await query(TIME_LIMITS))[0].some((limit) => Number(limit.Value) > 0);
    await query("START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY");
  } catch (error) {
    connection.destroy();
    throw error;
  }
  return {
    async find(name) {
      const readable = await readableFields(query, name);
      if (!readable) return undefined;
      const { fields, withheld } = readable;
      const names = fields.map((field) => field.name);
      const declared = await primaryKey(query, name);
      // With a right to the whole table, even an invisible column can be sorted by.
      const key = withheld ? readableKey(declared, names) : declared;
      const list = fields.map((field) => expressionOf(field, `t.${quote(field.name)}`)).join(", ");
      return {
        columns: fields.map((field) => ({ name: field.name, binary: isBinary(field) })),
        withheld,
        key,
        rows() {
          streaming = connection
            .query({ sql: selectAll(name, key, quote, list), rowsAsArray: true, typeCast: false })
            .stream({ highWaterMark: FETCH_ROWS });
          const batches = batchesOf(streaming, fields);
          return timeLimited ? receivedFirst(batches) : batches;
        },
      };
    },
    async close() {
      if (streaming && !streaming.readableEnded) connection.destroy();
      else
        await connection
          .promise()
          .end()
          .catch(() => connection.destroy());
    },
  };
};
