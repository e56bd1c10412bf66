import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sealed } from "../../../src/store/format.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import { evaluate } from "../../../src/workflow/result/evaluation.ts";
import { succeed } from "../../support/cli.ts";
import { records, versioned } from "../../support/project.ts";
import { ROOT } from "../../support/shared.ts";
import { recordsOf } from "../batch/job.ts";
import { copyOf, expectScores } from "./support.ts";

// A project of format 2, made by relais link. It has no cache, so its pairs are scored again from its tables.

const FIXTURES = join(ROOT, "test", "fixtures", "format-2");
const TABLES = readdirSync(join(FIXTURES, "automatic", "tables")).map((file) => file.replace(".csv", ""));
const stored = (table: string) =>
  recordsOf(readFileSync(join(FIXTURES, "automatic", "tables", `${table}.csv`), "utf8"), ",");

const copy = () => copyOf(FIXTURES, "automatic");

const expectStoredScores = (path: string) =>
  expectScores(path, [...stored("matchtable"), ...stored("possiblematchtable")]);

test("opens every table, scores its pairs as it did, and is not changed by that", async () => {
  const path = copy();
  await withProject(path, "read", {}, async (project) => {
    for (const table of TABLES) expect(await records(project, table), table).toMatchObject(stored(table));
  });
  await expectStoredScores(path);
  expect(versioned(path)).toEqual(versioned(join(FIXTURES, "automatic")));
});

test("reads its levels by name, in whatever order the rows are", async () => {
  const path = copy();
  const data = JSON.parse(readFileSync(join(path, "project.json"), "utf8"));
  for (const table of TABLES.filter((name) => name.startsWith("graded_"))) {
    const file = join(path, "tables", `${table}.csv`);
    const [header, ...rows] = readFileSync(file, "utf8").trimEnd().split("\n");
    const text = `${[header, ...rows.reverse()].join("\n")}\n`;
    writeFileSync(file, text);
    data.tables[table].sha256 = createHash("sha256").update(text).digest("hex");
  }
  writeFileSync(join(path, "project.json"), JSON.stringify(sealed(data)));
  await expectStoredScores(path);
});

// Its model may improve, so the scores are free to change.
test("replays to a good linkage", async () => {
  const path = copy();
  succeed(path, "run", ".");
  expect((await withProject(path, "read", {}, (project) => evaluate(project, "entity"))).f1).toBeGreaterThan(
    0.97,
  );
});
