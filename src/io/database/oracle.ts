import { isIPv6 } from "node:net";
import oracledb, { type Metadata } from "oracledb";
import { InputError } from "../../engine/errors.ts";
import { floatText, withoutMidnight } from "../read/values.ts";
import { encodeBytes } from "./binary.ts";
import {
  codeOf,
  type Connect,
  CONNECT_SECONDS,
  doubleQuoted,
  FETCH_ROWS,
  KEEP_ALIVE_SECONDS,
  selectAll,
  type Server,
  type TableName,
  type TextRows,
} from "./driver.ts";

const SECONDS = "YYYY-MM-DD HH24:MI:SS";
const NO_TABLE = ["ORA-00942", "ORA-00972"];
const BINARY: unknown[] = [oracledb.DB_TYPE_RAW, oracledb.DB_TYPE_LONG_RAW, oracledb.DB_TYPE_BLOB];

/** The driver takes the time zone from the client's machine, and a logon trigger can change any of these. */
const SETTINGS = `ALTER SESSION SET TIME_ZONE = '+00:00' NLS_NUMERIC_CHARACTERS = '.,'
  NLS_DATE_LANGUAGE = 'AMERICAN' NLS_SORT = BINARY`;

const PRIMARY_KEY = `SELECT k.column_name FROM all_constraints c
  JOIN all_cons_columns k ON k.owner = c.owner AND k.constraint_name = c.constraint_name
  WHERE c.constraint_type = 'P' AND c.owner = NVL(:1, SYS_CONTEXT('USERENV', 'CURRENT_SCHEMA')) AND c.table_name = :2
  ORDER BY k.position`;

/**
 * An Easy Connect string. The syntax has no escapes, so a host or service name with characters that could be
 * read as further options is refused.
 */
function connectString({ host, port, database, tls }: Server): string {
  if (!(isIPv6(host) || /^[\w.-]+$/.test(host)) || !/^[\w.$#-]+$/.test(database)) {
    throw new InputError(
      "For Oracle, give a plain host name or address, and the service name as the database.",
    );
  }
  return `${tls ? "tcps" : "tcp"}://${isIPv6(host) ? `[${host}]` : host}:${port}/${database}`;
}

/** The server writes dates as text, because the driver would pass them through the client's time zone. */
function dateFormat({ dbType }: Metadata<unknown>): string | undefined {
  if (dbType === oracledb.DB_TYPE_DATE) return SECONDS;
  if (dbType === oracledb.DB_TYPE_TIMESTAMP) return `${SECONDS}.FF`;
  return dbType === oracledb.DB_TYPE_TIMESTAMP_TZ || dbType === oracledb.DB_TYPE_TIMESTAMP_LTZ
    ? `${SECONDS}.FFTZH:TZM`
    : undefined;
}

function expression(column: Metadata<unknown>): string {
  const name = `t.${doubleQuoted(column.name)}`;
  const format = dateFormat(column);
  if (format) return `TO_CHAR(${name}, '${format}', 'NLS_CALENDAR=GREGORIAN')`;
  return column.dbTypeName?.startsWith("INTERVAL") ? `TO_CHAR(${name})` : name;
}

/** Numbers come as text, so that no digit is lost, and large objects come whole. */
function fetchTypeHandler({ dbType }: Metadata<unknown>): oracledb.FetchTypeResponse | undefined {
  if (dbType === oracledb.DB_TYPE_BLOB) return { type: oracledb.BUFFER };
  const asText = [oracledb.DB_TYPE_NUMBER, oracledb.DB_TYPE_CLOB, oracledb.DB_TYPE_NCLOB].some(
    (type) => type === dbType,
  );
  return asText ? { type: oracledb.STRING } : undefined;
}

function textOf(value: unknown, column: Metadata<unknown>): string {
  if (value === null || value === undefined) return "";
  if (value instanceof Uint8Array) return encodeBytes(value);
  if (typeof value === "object") return JSON.stringify(value);
  if (column.dbType === oracledb.DB_TYPE_BINARY_FLOAT) return floatText(Number(value));
  return dateFormat(column) ? withoutMidnight(String(value)) : String(value);
}

async function* rowsOf(
  connection: oracledb.Connection,
  name: TableName,
  columns: Metadata<unknown>[],
  key: string[],
): AsyncGenerator<TextRows> {
  const list = columns.map((column, index) => `${expression(column)} c${index}`).join(", ");
  const { resultSet } = await connection.execute<unknown[]>(selectAll(name, key, doubleQuoted, list), [], {
    resultSet: true,
    fetchArraySize: FETCH_ROWS,
    fetchTypeHandler,
  });
  for (let rows; (rows = await resultSet?.getRows(FETCH_ROWS))?.length;) {
    yield rows.map((row) => row.map((value, index) => textOf(value, columns[index])));
  }
  await resultSet?.close();
}

/** The driver's thin mode, which needs no Oracle client libraries. */
export const connect: Connect = async (server, password) => {
  const connection = await oracledb.getConnection({
    ...{ user: server.user, password, connectString: connectString(server) },
    connectTimeout: CONNECT_SECONDS,
    expireTime: KEEP_ALIVE_SECONDS / 60,
  });
  const close = (): Promise<void> => connection.close().catch(() => undefined);
  try {
    await connection.execute("SET TRANSACTION READ ONLY");
    await connection.execute(SETTINGS);
  } catch (error) {
    await close();
    throw error;
  }
  async function describe(name: TableName): Promise<Metadata<unknown>[] | undefined> {
    // No Oracle name holds a double quote, and there is no way to write one.
    if (`${name.schema}${name.table}`.includes('"')) return undefined;
    try {
      return (await connection.execute(`${selectAll(name, [], doubleQuoted)} WHERE 1 = 0`)).metaData;
    } catch (error) {
      if (NO_TABLE.includes(codeOf(error))) return undefined;
      throw error;
    }
  }
  return {
    // Oracle grants the right to select on whole tables only, so no column is withheld.
    async find(name) {
      const columns = await describe(name);
      if (!columns) return undefined;
      const { rows } = await connection.execute<string[]>(PRIMARY_KEY, [name.schema ?? null, name.table]);
      const key = rows?.flat() ?? [];
      return {
        columns: columns.map(({ name, dbType }) => ({ name, binary: BINARY.includes(dbType) })),
        key,
        rows: () => rowsOf(connection, name, columns, key),
      };
    },
    close,
  };
};
