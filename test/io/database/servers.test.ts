import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { InputError } from "../../../src/engine/errors.ts";
import { readTables } from "../../../src/io/database/database.ts";
import { relais } from "../../support/cli.ts";
import { cellsOf, CENSUS, linkCensus, readFrom, tablesOf } from "../read/census.ts";
import { gridOf } from "../read/support.ts";
import { canStart, failingRelay, freePort, PASSWORD, startServer } from "./servers.ts";

for (const system of ["mysql", "postgresql"] as const) {
  describe.skipIf(!canStart(system))(`a real ${system} server`, () => {
    let server: Awaited<ReturnType<typeof startServer>>;
    const read = async (table: string, changes = {}, password = PASSWORD) =>
      (await readTables({ ...server.database, ...changes }, password, [table]))[0];
    const grid = async (table: string) => gridOf((await read(table)).dataset);

    beforeAll(async () => {
      server = await startServer(system);
      const numbers = system === "mysql" ? "seq_1_to_50000" : "generate_series(1, 50000) seq";
      await server.sql(`CREATE TABLE many AS SELECT seq AS n, CONCAT('name ', seq) AS name FROM ${numbers}`);
    });
    afterAll(() => server?.stop());

    test("keeps dates, big integers and decimals exact", async () => {
      const [moment, bytes, value] =
        system === "mysql" ? ["DATETIME", "BLOB", "x'00ff'"] : ["TIMESTAMP", "BYTEA", "'\\x00ff'"];
      await server.sql(`CREATE TABLE exact (big BIGINT, amount DECIMAL(30, 4), born DATE, seen ${moment}(6), code CHAR(8), name TEXT, raw ${bytes});
        INSERT INTO exact VALUES (9007199254740993, 12345678901234567890.1230, '1899-12-31', '2021-03-28 02:30:00.123456', '00123', ' Mu\u0308ller 王😀', ${value}),
          (NULL, NULL, NULL, NULL, NULL, NULL, NULL)`);
      expect(await grid("exact")).toEqual([
        ["big", "amount", "born", "seen", "code", "name", "raw"],
        [
          "9007199254740993",
          "12345678901234567890.1230",
          "1899-12-31",
          "2021-03-28 02:30:00.123456",
          "00123",
          "Müller 王😀",
          system === "mysql" ? "00ff" : "\\x00ff",
        ],
        ["", "", "", "", "", "", ""],
      ]);
    });

    test("numbers the records in the order of the primary key", async () => {
      await server.sql(
        `CREATE TABLE keyed (x INT, "order" INT, PRIMARY KEY ("order", x)); INSERT INTO keyed VALUES (1, 10), (2, 9), (1, 9)`,
      );
      expect((await grid("keyed")).join(" ")).toBe("x,order 1,9 2,9 1,10");
    });

    test("takes any name as a name", async () => {
      const name = 'a`b"c; DROP TABLE many; --?';
      await server.load(name.replace('"', '""'), [
        ["select", "a b"],
        ["1", "2"],
      ]);
      expect((await grid(name)).join(" ")).toBe("select,a b 1,2");
      await expect(read("many; DROP TABLE many")).rejects.toThrow(/no table or view "many; DROP TABLE many"/);
      await expect(read("x".repeat(300))).rejects.toThrow(/no table or view/);
    });

    test("finds a view in another schema, in the case that SQL would", async () => {
      await server.sql("CREATE SCHEMA other; CREATE VIEW other.few AS SELECT n FROM many WHERE n < 3");
      expect(await grid("OTHER.Few")).toEqual([["n"], ["1"], ["2"]]);
    });

    test("reads an empty table, and has a checksum that follows the contents", async () => {
      await server.sql("CREATE TABLE growing (n INT)");
      const before = await read("growing");
      expect(gridOf(before.dataset)).toEqual([["n"]]);
      expect((await read("growing")).sha256).toBe(before.sha256);
      await server.sql("INSERT INTO growing VALUES (1)");
      expect((await read("growing")).sha256).not.toBe(before.sha256);
    });

    test("streams the rows", async () => {
      const arrivals: number[] = [];
      const [{ dataset }] = await readTables(server.database, PASSWORD, ["many"], (rows) =>
        arrivals.push(rows),
      );
      expect(gridOf(dataset).slice(1)).toEqual(
        Array.from({ length: 50_000 }, (_, i) => [`${i + 1}`, `name ${i + 1}`]),
      );
      expect(Math.max(...arrivals)).toBeLessThan(10_000);
    });

    test("stops at a value past the limit", async () => {
      await server.sql(
        "CREATE VIEW wide AS SELECT CASE WHEN n = 7 THEN REPEAT('x', 2000000) ELSE name END AS name FROM many",
      );
      await expect(read("wide")).rejects.toThrow(/table "wide", row 7: A field is longer/);
    });

    test.each(["end", "resetAndDestroy"] as const)("reports a connection lost midway (%s)", async (how) => {
      const port = await failingRelay(server.database.port, 400_000, how);
      const error = await read("many", { port }).catch((error) => error);
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(/failed after [\d,]+ rows of table "many".*Nothing was imported/);
    });

    test("the built command links the census from it as from the files, and keeps no password", async () => {
      const project = linkCensus(CENSUS[0], CENSUS[1]);
      const fromFiles = tablesOf(project);
      await server.load("census_a", cellsOf(CENSUS[0]));
      await server.load("census_b", cellsOf(CENSUS[1]));
      readFrom(project, { ...server.database, tls: true, a: "census_a", b: "census_b" });
      const environment = { RELAIS_DB_PASSWORD: PASSWORD, NODE_EXTRA_CA_CERTS: server.certificate };

      expect(relais(project, ["run", "."])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("Set RELAIS_DB_PASSWORD"),
      });
      const run = relais(project, ["run", "."], environment);
      expect(run).toMatchObject({ status: 0, stdout: expect.stringContaining("A: census_a, 449 records") });
      expect(tablesOf(project)).toEqual(fromFiles);
      const files = readdirSync(project, { recursive: true, withFileTypes: true }).filter((entry) =>
        entry.isFile(),
      );
      const written = files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), "utf8"));
      expect([run.stdout, run.stderr, ...written].filter((text) => text.includes(PASSWORD))).toEqual([]);

      await server.sql(`DELETE FROM census_b WHERE "SURNAME" LIKE 'B%'`);
      expect(relais(project, ["run", "."], environment).stderr).toMatch(
        /source \w+:\/\/127.*census_b changed/,
      );
      expect(tablesOf(project)).toEqual(fromFiles);
    });

    test("says why it cannot connect, and never repeats the password", async () => {
      const error = await read("many", {}, "not the password").catch((error) => error);
      expect(error.message).toMatch(
        /^Cannot connect to the \w+ database "relais" at 127.*Check the user and the password/,
      );
      expect(error.stack).not.toContain("not the password");
      await expect(read("many", {}, "")).rejects.toThrow(/Check the user and the password/);
      await expect(read("many", { database: "nowhere" })).rejects.toThrow(/Check the database name/);
      await expect(read("many", { port: await freePort() })).rejects.toThrow(/Check the host and the port/);
      await expect(read("many", { tls: true })).rejects.toThrow(/NODE_EXTRA_CA_CERTS/);
    });
  });
}
