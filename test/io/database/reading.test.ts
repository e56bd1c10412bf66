import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { readTables } from "../../../src/io/database/database.ts";
import { canStart, PASSWORD, startServer, type TestServer } from "./servers.ts";

for (const system of ["mysql", "postgresql"] as const) {
  describe.skipIf(!canStart(system))(`reading from a real ${system} server`, () => {
    const mysql = system === "mysql";
    let server: TestServer;
    const rows = async (table: string, user = "relais") => (await server.read(table, { user })).grid.slice(1);

    beforeAll(async () => {
      server = await startServer(system);
    });
    afterAll(() => server?.stop());

    test("a 32-bit float has all its digits, and no more", async () => {
      // 2^24 + 1 is the first integer that a float lacks. The floats above 1 are 2^-23 = 0.00000012 apart.
      await server.sql(`CREATE TABLE floats (n INT PRIMARY KEY, x FLOAT4, y FLOAT8);
        INSERT INTO floats VALUES (1, 12345678, 12345678.9), (2, 0.1, 0.1), (3, 16777217, 16777217),
          (4, -1.0000001, 0), (5, NULL, NULL), (6, 0, 0)`);
      expect((await rows("floats")).join(" ")).toBe(
        "1,12345678,12345678.9 2,0.1,0.1 3,16777216,16777217 4,-1.0000001,0 5,, 6,0,0",
      );
    });

    if (mysql) {
      test("a float keeps its declared scale, and gains no digits from it", async () => {
        await server.sql(`CREATE TABLE scaled (x FLOAT(7, 2), y FLOAT(20, 10), z FLOAT(9, 0));
          INSERT INTO scaled VALUES (12.5, 0.1, 12345678)`);
        expect(await rows("scaled")).toEqual([["12.50", "0.1000000000", "12345678"]]);
      });

      test("the server's settings do not change the text", async () => {
        await server.sql(`SET time_zone = '+00:00'; CREATE TABLE moments (seen TIMESTAMP);
          INSERT INTO moments VALUES ('2020-01-31 23:30:00');
          CREATE VIEW printed AS SELECT seen, MONTHNAME(seen) AS m, 1 / 3 AS third FROM moments;
          SET GLOBAL time_zone = '+09:00', GLOBAL lc_time_names = 'it_IT', GLOBAL div_precision_increment = 1,
            GLOBAL sql_mode = 'ORACLE,PAD_CHAR_TO_FULL_LENGTH'`);
        onTestFinished(async () => {
          await server.sql(`SET GLOBAL time_zone = DEFAULT, GLOBAL lc_time_names = DEFAULT,
            GLOBAL div_precision_increment = DEFAULT, GLOBAL sql_mode = DEFAULT`);
        });
        expect(await rows("printed")).toEqual([["2020-01-31 23:30:00", "January", "0.3333"]]);
      });

      test("a binary column is all text or all hexadecimal, and a text column is text", async () => {
        await server.sql(`CREATE TABLE bytes (key_dsa INT PRIMARY KEY, mixed VARBINARY(9), words BLOB, note TEXT, bits BIT(9), id UUID);
          INSERT INTO bytes SELECT seq, '00ff', ' Mu\u0308ller', 'a', 257, NULL FROM seq_1_to_2500;
          INSERT INTO bytes VALUES (2501, x'00ff', NULL, 'a\u0001b', 0, '123e4567-e89b-12d3-a456-426614174000')`);
        const { grid, notes } = await server.read("bytes");
        expect([grid[1], grid[2501]]).toEqual([
          ["30306666", "Müller", "a", "257", ""],
          ["00ff", "", "a\u0001b", "0", "123e4567-e89b-12d3-a456-426614174000"],
        ]);
        expect(notes.filter((note) => note.includes("hexadecimal"))).toEqual([
          'Column "mixed" holds bytes that are not text, so all of it is hexadecimal.',
        ]);
      });
    } else {
      test("the account's settings do not change the text", async () => {
        await server.addUser("tokyo");
        await server.sql(`CREATE VIEW printed AS SELECT timestamptz '2020-01-31 23:30:00+00' AS seen,
            interval '1 day 2 hours' AS span, bytea 'AB' AS raw, current_setting('lc_monetary') AS money;
          GRANT SELECT ON printed TO tokyo;
          ALTER ROLE tokyo SET TimeZone = 'Asia/Tokyo'; ALTER ROLE tokyo SET IntervalStyle = 'iso_8601';
          ALTER ROLE tokyo SET bytea_output = 'escape'; ALTER ROLE tokyo SET lc_monetary = 'POSIX'`);
        expect(await rows("printed", "tokyo")).toEqual([
          ["2020-01-31 23:30:00+00", "1 day 02:00:00", "\\x4142", "C"],
        ]);
      });

      test("the columns that a primary key only includes are no part of it", async () => {
        await server.sql(`CREATE TABLE covering (x INT, y INT, extra JSON, PRIMARY KEY (y, x) INCLUDE (extra));
          INSERT INTO covering VALUES (1, 2, '{}'), (2, 1, '[]')`);
        const { grid, notes } = await server.read("covering");
        expect(grid.join(" ")).toBe("x,y,extra 2,1,[] 1,2,{}");
        expect(notes).toEqual(["Records are numbered in the order of the primary key (y, x)."]);
      });
    }

    describe("with rights to some columns", () => {
      beforeAll(async () => {
        await server.sql(`CREATE TABLE staff (x INT, y INT, "a name" TEXT, pay INT, PRIMARY KEY (y, x));
          INSERT INTO staff VALUES (1, 2, 'Anna', 10), (2, 1, 'Bruno', 20); CREATE TABLE secret (n INT)`);
      });

      test("reads those, and names the others", async () => {
        await server.sql(
          `GRANT SELECT (x, y, "a name"), INSERT (pay) ON staff TO ${await server.addUser("clerk")}`,
        );
        const { grid, notes } = await server.read("staff", { user: "clerk" });
        expect(grid.join(" ")).toBe("x,y,a name 2,1,Bruno 1,2,Anna");
        expect(notes).toContain("Left out 1 column that this user may not read: pay.");
        await expect(rows("secret", "clerk")).rejects.toThrow(
          /no table or view "secret".* that this user may read/,
        );
      });

      test("does without a key of which a part is withheld", async () => {
        await server.sql(`GRANT SELECT (y, "a name") ON staff TO ${await server.addUser("guest")}`);
        const { grid, notes } = await server.read("staff", { user: "guest" });
        expect(grid.slice(1).sort().join(" ")).toBe("1,Bruno 2,Anna");
        expect(notes).toEqual([
          expect.stringContaining("no primary key that this user may read"),
          mysql
            ? "This user may read some columns only. The server may hide others, even their names."
            : "Left out 2 columns that this user may not read: x, pay.",
        ]);
      });
    });

    describe("under the administrator's time limit", () => {
      const SECONDS = 4;
      beforeAll(async () => {
        const account = await server.addUser("hurried");
        const numbers = mysql ? "seq_1_to_50000" : "generate_series(1, 50000) seq";
        // 25 MB, more than the sockets can hold, so that the server has to wait for a slow client.
        await server.sql(`CREATE VIEW big AS SELECT REPEAT('x', 500) AS filler FROM ${numbers};
          CREATE VIEW slow AS SELECT ${mysql ? "SLEEP(1)" : "pg_sleep(1)::text"} AS pause FROM big;
          GRANT SELECT ON big TO ${account}; GRANT SELECT ON slow TO ${account};
          ALTER USER ${account} ${mysql ? `WITH MAX_STATEMENT_TIME ${SECONDS}` : `SET statement_timeout = '${SECONDS}s'`}`);
      });

      test("our own time does not count", async () => {
        let received = 0;
        await readTables({ ...server.database, user: "hurried" }, PASSWORD, ["big"], (count) => {
          if (received === 0)
            Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000 * SECONDS + 500);
          received += count;
        });
        expect(received).toBe(50_000);
      });

      test("the server's time does", async () => {
        await expect(rows("slow", "hurried")).rejects.toThrow(
          /Nothing was imported\. Ask .* longer time limit/,
        );
      });
    });

    test("a failure names the table at fault", async () => {
      await server.sql("CREATE TABLE sound (n INT)");
      await server.sql(
        mysql
          ? "CREATE TABLE gone (n INT); CREATE VIEW broken AS SELECT n FROM gone; DROP TABLE gone"
          : "CREATE MATERIALIZED VIEW broken AS SELECT 1 AS n WITH NO DATA",
      );
      await expect(readTables(server.database, PASSWORD, ["sound", "broken"])).rejects.toThrow(
        /of table "broken"/,
      );
    });
  });
}
