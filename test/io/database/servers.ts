import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import mysql from "mysql2/promise";
import pg from "pg";
import { onTestFinished, vi } from "vitest";
import { type Database, readTables } from "../../../src/io/database/database.ts";
import { ROOT } from "../../support/shared.ts";
import { gridOf } from "../read/support.ts";

const SCRIPT = join(ROOT, "scripts", "database-server.sh");
export const PASSWORD = "open sésame; 42";
type System = "mysql" | "postgresql";

/** Where the servers are required, a missing one fails its tests and does not skip them. */
export const canStart = (system: System) =>
  process.env.RELAIS_TEST_DATABASES === "required" || spawnSync(SCRIPT, [system]).status === 0;

export async function listen(onConnection?: (socket: Socket) => void) {
  const server = createServer(onConnection).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { server, port: (server.address() as AddressInfo).port };
}

/** A port on which this process has just stopped listening. */
export async function freePort() {
  const { server, port } = await listen();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export type TestServer = Awaited<ReturnType<typeof startServer>>;

/** `names` are those on its certificate. */
export async function startServer(system: System, names = "DNS:localhost,IP:127.0.0.1") {
  const folder = mkdtempSync(join(tmpdir(), "relais-server-"));
  const database = { system, host: "127.0.0.1", port: await freePort(), database: "relais", user: "relais" };
  const child = spawn(SCRIPT, [system, folder, String(database.port), PASSWORD, names], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  const exited = once(child, "exit");
  let log = "";
  child.stderr.on("data", (text) => (log += text));

  async function open() {
    const { system, ...address } = database;
    const options = { ...address, password: PASSWORD };
    if (system === "mysql") {
      const connection = await mysql.createConnection({ ...options, multipleStatements: true });
      await connection.query("SET sql_mode = 'ANSI_QUOTES,NO_BACKSLASH_ESCAPES'");
      return { query: (sql: string) => connection.query(sql), end: () => connection.end() };
    }
    const client = new pg.Client({ ...options, ssl: false });
    await client.connect();
    return { query: (sql: string) => client.query(sql), end: () => client.end() };
  }
  const admin = await vi.waitFor(() => (child.exitCode === null ? open() : undefined), {
    timeout: 150_000,
    interval: 200,
  });
  if (!admin) throw new Error(`The ${system} server did not start: ${log}`);

  return {
    database,
    folder,
    certificate: join(folder, "certificate.pem"),
    sql: admin.query,
    /** What relais reads: the names and the rows, and its notes. */
    async read(table: string, changes: Partial<Database> = {}, password = PASSWORD) {
      const [{ dataset, detected }] = await readTables({ ...database, ...changes }, password, [table]);
      return { grid: gridOf(dataset), notes: detected.notes };
    },
    /** Makes a user with the usual password and no rights. Gives the account's name in SQL. */
    async addUser(user: string) {
      const account = system === "mysql" ? `${user}@'127.0.0.1'` : user;
      const clause = system === "mysql" ? "IDENTIFIED BY" : "PASSWORD";
      await admin.query(`CREATE USER ${account} ${clause} '${PASSWORD}'`);
      return account;
    },
    /** Makes a table of text columns, with NULL for each empty value. */
    async load(table: string, [names, ...rows]: string[][]) {
      const literal = (value: string) => (value === "" ? "NULL" : `'${value.replaceAll("'", "''")}'`);
      await admin.query(`CREATE TABLE "${table}" (${names.map((name) => `"${name}" VARCHAR(100)`)})`);
      await admin.query(`INSERT INTO "${table}" VALUES ${rows.map((row) => `(${row.map(literal)})`)}`);
    },
    async stop() {
      await admin.end();
      child.kill(system === "mysql" ? "SIGKILL" : "SIGQUIT");
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** The port of a relay to a server, which hangs up, gently or not, once it has passed on so many bytes. */
export async function failingRelay(to: number, bytes: number, how: "end" | "resetAndDestroy") {
  const { server, port } = await listen((client) => {
    const upstream = connect(to, "127.0.0.1");
    for (const socket of [client, upstream]) socket.on("error", () => undefined);
    client.pipe(upstream);
    upstream.on("data", (chunk) => {
      client.write(chunk.subarray(0, bytes));
      if ((bytes -= chunk.length) > 0) return;
      upstream.destroy();
      client[how]();
    });
  });
  onTestFinished(() => void server.close());
  return port;
}
