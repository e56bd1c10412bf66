import type { Readable } from "node:stream";
import mysql, { type FieldPacket, type RowDataPacket, type TypeCastField } from "mysql2";
import { bytesText } from "../read/values.ts";
import {
  codeOf,
  type Connect,
  CONNECT_SECONDS,
  FETCH_ROWS,
  KEEP_ALIVE_SECONDS,
  qualified,
  selectAll,
  type TextRows,
} from "./driver.ts";

const quote = (name: string): string => `\`${name.replaceAll("`", "``")}\``;
const NO_TABLE = ["ER_NO_SUCH_TABLE", "ER_BAD_DB_ERROR", "ER_WRONG_TABLE_NAME", "ER_WRONG_DB_NAME"];

/** The text protocol sends every value as the server prints it; only bits and binary strings are not text. */
function asText(field: TypeCastField): string {
  if (field.type !== "BIT" && !/BLOB|STRING|GEOMETRY/.test(field.type)) return field.string("utf8") ?? "";
  const bytes = field.buffer();
  if (bytes === null) return "";
  return field.type === "BIT" ? String(BigInt(`0x0${bytes.toString("hex")}`)) : bytesText(bytes);
}

export const connect: Connect = async ({ host, port, database, user, tls }, password) => {
  const connection = mysql.createConnection({
    ...(host.startsWith("/") ? { socketPath: host } : { host, port }),
    ...{ database, user, password },
    ssl: tls ? { rejectUnauthorized: true, verifyIdentity: true } : undefined,
    charset: "utf8mb4",
    connectTimeout: 1000 * CONNECT_SECONDS,
    keepAliveInitialDelay: 1000 * KEEP_ALIVE_SECONDS,
    // Turns LOCAL_FILES off: with it, a server could ask for any file on the client's machine.
    flags: ["-LOCAL_FILES"],
  });
  let streaming: Readable | undefined;
  // The driver reports a lost connection on the connection only. Pass it on, or the row stream would hang.
  connection.on("error", (error) => streaming?.destroy(error));
  const query = (sql: string): Promise<[RowDataPacket[], FieldPacket[]]> =>
    connection.promise().query<RowDataPacket[]>(sql);
  try {
    await connection.promise().connect();
    await query("SET NAMES utf8mb4, sql_select_limit = 18446744073709551615");
    await query("START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY");
  } catch (error) {
    connection.destroy();
    throw error;
  }
  return {
    async columns(name) {
      try {
        return (await query(`${selectAll(name, [], quote)} LIMIT 0`))[1].map((field) => field.name);
      } catch (error) {
        // A user with rights to some tables only is told "denied" of those that do not exist.
        if ([...NO_TABLE, "ER_TABLEACCESS_DENIED_ERROR"].includes(codeOf(error))) return undefined;
        throw error;
      }
    },
    async primaryKey(name) {
      const [keys] = await query(`SHOW KEYS FROM ${qualified(name, quote)} WHERE Key_name = 'PRIMARY'`);
      return keys.map((key) => String(key.Column_name));
    },
    async *rows(name, orderBy) {
      streaming = connection
        .query({ sql: selectAll(name, orderBy, quote), rowsAsArray: true, typeCast: asText })
        .stream({ highWaterMark: FETCH_ROWS });
      const rows: TextRows = [];
      for await (const row of streaming) if (rows.push(row) === FETCH_ROWS) yield rows.splice(0);
      yield rows;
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
