import { isIPv6 } from "node:net";
import oracledb, { type Metadata } from "oracledb";
import { InputError } from "../../engine/errors.ts";
import { bytesText, withoutMidnight } from "../read/values.ts";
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
} from "./driver.ts";

const SECONDS = "YYYY-MM-DD HH24:MI:SS";
const NO_TABLE = ["ORA-00942", "ORA-00972"];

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

function textOf(value: unknown, isDate: boolean): string {
  if (value === null || value === undefined) return "";
  if (value instanceof Uint8Array) return bytesText(value);
  if (typeof value === "object") return JSON.stringify(value);
  return isDate ? withoutMidnight(String(value)) : String(value);
}

/** The driver's thin mode, which needs no Oracle client libraries. */
export const connect: Connect = async (server, password) => {
  const connection = await oracledb.getConnection({
    ...{ user: server.user, password, connectString: connectString(server) },
    connectTimeout: CONNECT_SECONDS,
    expireTime: KEEP_ALIVE_SECONDS / 60,
  });
  const close = (): Promise<void> => connection.close().catch(() => undefined);
  await connection.execute("SET TRANSACTION READ ONLY").catch(async (error) => {
    await close();
    throw error;
  });
  const describe = async (name: TableName): Promise<Metadata<unknown>[]> =>
    (await connection.execute(`${selectAll(name, [], doubleQuoted)} WHERE 1 = 0`)).metaData ?? [];
  return {
    async columns(name) {
      // No Oracle name holds a double quote, and there is no way to write one.
      if (`${name.schema}${name.table}`.includes('"')) return undefined;
      try {
        return (await describe(name)).map((column) => column.name);
      } catch (error) {
        if (NO_TABLE.includes(codeOf(error))) return undefined;
        throw error;
      }
    },
    async primaryKey({ schema, table }) {
      return (await connection.execute<string[]>(PRIMARY_KEY, [schema ?? null, table])).rows?.flat() ?? [];
    },
    async *rows(name, orderBy) {
      const columns = await describe(name);
      const isDate = columns.map((column) => dateFormat(column) !== undefined);
      const list = columns.map((column, index) => `${expression(column)} c${index}`).join(", ");
      const { resultSet } = await connection.execute<unknown[]>(
        selectAll(name, orderBy, doubleQuoted, list),
        [],
        {
          resultSet: true,
          fetchArraySize: FETCH_ROWS,
          fetchTypeHandler,
        },
      );
      for (let rows; (rows = await resultSet?.getRows(FETCH_ROWS))?.length;) {
        yield rows.map((row) => row.map((value, index) => textOf(value, isDate[index])));
      }
      await resultSet?.close();
    },
    close,
  };
};
