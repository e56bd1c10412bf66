import oracledb from "oracledb";
import { afterEach, expect, test, vi } from "vitest";
import { readTables } from "../../../src/io/database/database.ts";
import { relais } from "../../support/cli.ts";
import { CENSUS, linkCensus, readFrom } from "../read/census.ts";
import { gridOf } from "../read/support.ts";
import { freePort } from "./servers.ts";

const ORACLE = {
  system: "oracle",
  host: "127.0.0.1",
  port: 1521,
  database: "XEPDB1",
  user: "scott",
} as const;
const COLUMNS = [
  { name: "ID", dbType: oracledb.DB_TYPE_NUMBER },
  { name: "Born on", dbType: oracledb.DB_TYPE_DATE },
  { name: "NOTE", dbType: oracledb.DB_TYPE_CLOB },
  { name: "TAG", dbType: oracledb.DB_TYPE_RAW },
];

/** Stands in for the driver's connection, with one table, HR.PEOPLE. Each of `pages` is one fetch. */
function fakeConnection(pages: (unknown[][] | Error)[], metaData: object[] = COLUMNS) {
  const getRows = async () => {
    const page = pages.shift() ?? [];
    if (page instanceof Error) throw page;
    return page;
  };
  const execute = vi.fn(async (sql: string, _binds?: unknown[], options?: oracledb.ExecuteOptions) => {
    if (/^(SET|ALTER SESSION)/.test(sql)) return {};
    if (sql.includes("all_constraints")) return { rows: [["ID"]] };
    if (!sql.includes('FROM "HR"."PEOPLE"'))
      throw Object.assign(new Error("no table"), { code: "ORA-00942" });
    return options?.resultSet ? { resultSet: { getRows, close: async () => undefined } } : { metaData };
  });
  const close = vi.fn(async () => undefined);
  const getConnection = vi.spyOn(oracledb, "getConnection").mockResolvedValue({ execute, close } as never);
  return { execute, close, getConnection };
}
afterEach(() => vi.restoreAllMocks());

test("asks for exact text, in key order, through a result set", async () => {
  const { execute, close, getConnection } = fakeConnection([
    [["9007199254740993", "1970-01-02 00:00:00", "long text", Buffer.from([0, 255])]],
    [["2", "1970-01-02 03:04:05", null, null]],
  ]);
  const [{ dataset }] = await readTables(ORACLE, "tiger", ["hr.people"]);
  expect(gridOf(dataset)).toEqual([
    ["ID", "Born on", "NOTE", "TAG"],
    ["9007199254740993", "1970-01-02", "long text", "00ff"],
    ["2", "1970-01-02 03:04:05", "", ""],
  ]);
  expect(getConnection.mock.calls[0][0]).toMatchObject({
    user: "scott",
    password: "tiger",
    connectString: "tcp://127.0.0.1:1521/XEPDB1",
  });
  expect(execute.mock.calls[0][0]).toBe("SET TRANSACTION READ ONLY");
  expect(execute.mock.calls.find(([sql]) => sql.includes("all_constraints"))![1]).toEqual(["HR", "PEOPLE"]);
  const [sql, , options] = execute.mock.lastCall!;
  expect(sql).toBe(
    `SELECT t."ID" c0, TO_CHAR(t."Born on", 'YYYY-MM-DD HH24:MI:SS', 'NLS_CALENDAR=GREGORIAN') c1, t."NOTE" c2, t."TAG" c3 FROM "HR"."PEOPLE" t ORDER BY t."ID"`,
  );
  expect(COLUMNS.map((column) => options!.fetchTypeHandler!(column)?.type)).toEqual([
    oracledb.STRING,
    undefined,
    oracledb.STRING,
    undefined,
  ]);
  expect(close).toHaveBeenCalledOnce();
});

test("fixes the time zone, shortens floats, and chooses text or hexadecimal for a whole column", async () => {
  const { execute } = fakeConnection(
    [
      [[0.10000000149011612, Buffer.from("AB"), Buffer.from("AB")]],
      [[12345678, Buffer.from([255]), Buffer.from("é")]],
    ],
    [
      { name: "ID", dbType: oracledb.DB_TYPE_BINARY_FLOAT },
      { name: "MIXED", dbType: oracledb.DB_TYPE_RAW },
      { name: "WORDS", dbType: oracledb.DB_TYPE_BLOB },
    ],
  );
  const [{ dataset }] = await readTables(ORACLE, "tiger", ["HR.PEOPLE"]);
  expect(gridOf(dataset).join(" ")).toBe("ID,MIXED,WORDS 0.1,4142,AB 12345678,ff,é");
  expect(execute.mock.calls[1][0]).toMatch(/^ALTER SESSION SET TIME_ZONE = '\+00:00'/);
});

test.each([
  ["NJS-116", "password verifier type 0x939 is not supported", /set the password again/],
  ["NJS-533", "Advanced Networking Option service negotiation failed", /native encryption/],
  ["ORA-28000", "The account is locked", /unlock the account/],
])("says how to mend a login that fails with %s", async (code, words, advice) => {
  const error = Object.assign(new Error(`${code}: ${words}`), { code });
  vi.spyOn(oracledb, "getConnection").mockRejectedValue(error as never);
  await expect(readTables(ORACLE, "tiger", ["t"])).rejects.toThrow(advice);
});

test("reports a connection lost midway", async () => {
  const { close } = fakeConnection([
    [["1", null, null, null]],
    new Error("NJS-500: connection was closed or broken\nHelp: ..."),
  ]);
  await expect(readTables(ORACLE, "tiger", ["HR.PEOPLE"])).rejects.toThrow(
    /after 1 row of table "HR.PEOPLE": NJS-500: connection was closed or broken\. Nothing/,
  );
  expect(close).toHaveBeenCalledOnce();
});

test("lets no name add to a statement or to the connect string", async () => {
  const { execute, getConnection } = fakeConnection([]);
  await expect(readTables({ ...ORACLE, database: "x?retry_count=9" }, "", ["t"])).rejects.toThrow(
    /plain host name/,
  );
  expect(getConnection).not.toHaveBeenCalled();
  await expect(readTables(ORACLE, "", ['x" UNION SELECT'])).rejects.toThrow(/no table or view/);
  expect(execute.mock.calls).toEqual([
    ["SET TRANSACTION READ ONLY"],
    [expect.stringMatching(/^ALTER SESSION/)],
  ]);
});

test("the bundled driver accepts the settings, and its failure is explained", async () => {
  const project = linkCensus(CENSUS[0], CENSUS[1]);
  readFrom(project, { ...ORACLE, port: await freePort(), a: "t" });
  const { status, stderr } = relais(project, ["run", "."], { RELAIS_DB_PASSWORD: "tiger" });
  expect(stderr).toMatch(/Cannot connect to the Oracle database.*NJS-503.*Check the host/);
  expect(status).toBe(2);
});
