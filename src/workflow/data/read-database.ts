import * as z from "zod";
import { InputError } from "../../engine/errors.ts";
import { formatCount, printable } from "../../engine/words.ts";
import { type Database, DATABASES, describeDatabase, readTables } from "../../io/database/database.ts";
import type { Project, Step } from "../project/project.ts";
import { afterReading } from "./after-reading.ts";
import { adoptImport, type FileShape } from "./import-report.ts";
import { describeShape } from "./linkage.ts";

export const PASSWORD_VARIABLE = "RELAIS_DB_PASSWORD";
const REPORT_EVERY_ROWS = 20_000;

const name = z.string().trim().min(1);

/** `a` and `b` name tables or views. Without `b`, the project deduplicates `a`. There is no place for a password. */
const schema = z.strictObject({
  system: z.enum(["mysql", "oracle", "postgresql"]),
  host: name,
  port: z.int().min(1).max(65_535).optional(),
  database: name,
  user: name,
  tls: z.boolean().optional(),
  a: name,
  b: name.optional(),
  missing: z.array(z.string()).optional(),
});

export type DatabaseParams = z.infer<typeof schema>;

const tablesOf = ({ a, b }: DatabaseParams): string[] => (b ? [a, b] : [a]);

const databaseOf = (params: DatabaseParams): Database => ({
  ...params,
  port: params.port ?? DATABASES[params.system].port,
});

export const readDatabase: Step<DatabaseParams, FileShape[]> = {
  name: "read-database",
  title: "Read database",
  stage: "dataset",
  schema,
  needs: () => undefined,
  async run(project, params) {
    const database = databaseOf(params);
    const tables = tablesOf(params);
    const password = await passwordFor(project, database);
    const read = await readTables(database, password, tables, progressOf(project));
    const { system, host, port } = database;
    read.forEach(({ sha256 }, i) =>
      project.useSource(`${system}://${host}:${port}/${params.database}/${tables[i]}`, sha256),
    );
    return adoptImport(project, read, params.missing);
  },
  after: afterReading,
  describe: (params, shapes) =>
    tablesOf(params).map((table, i) => {
      const role = params.b ? "AB"[i] : "To deduplicate";
      return `${role}: ${table}, ${describeShape(shapes[i])} (${describeDatabase(databaseOf(params))})`;
    }),
};

async function passwordFor(project: Project, database: Database): Promise<string> {
  const whose = `${printable(database.user)} on ${describeDatabase(database)}`;
  const password =
    process.env[PASSWORD_VARIABLE] ?? (await project.options.secret?.(`Password for ${whose}`));
  if (password !== undefined) return password;
  throw new InputError(
    `The password for ${whose} is needed. Set ${PASSWORD_VARIABLE}, or run this in a terminal.`,
  );
}

/** Counting the rows first would cost a scan of the table, so there is no total. */
function progressOf(project: Project): (rows: number) => void {
  const report = (label: string): void => project.options.progress?.({ label, done: 0, total: 0 });
  let done = 0;
  let reported = 0;
  report("Reading the database");
  return (rows) => {
    if ((done += rows) - reported < Math.max(REPORT_EVERY_ROWS, reported / 10)) return;
    report(`Reading the database: ${formatCount((reported = done))} rows`);
  };
}
