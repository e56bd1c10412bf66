import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { modelOf } from "../../../src/workflow/model/scores.ts";
import { openBackup } from "../../../src/workflow/passes/backups.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import type { Project } from "../../../src/workflow/project/project.ts";
import { evaluate } from "../../../src/workflow/result/evaluation.ts";
import { thresholds } from "../../../src/workflow/result/thresholds.ts";
import { succeed } from "../../support/cli.ts";
import { records, versioned } from "../../support/project.ts";
import { ROOT } from "../../support/shared.ts";
import { recordsOf, type Row } from "../batch/job.ts";
import { copyOf } from "./support.ts";

const FIXTURES = join(ROOT, "test", "fixtures", "format-1");

const stored = (folder: string, table: string) =>
  recordsOf(readFileSync(join(FIXTURES, folder, "tables", `${table}.csv`), "utf8"), ",");
const pairs = (rows: Row[]) => rows.map((row) => `${row.key_dsa}-${row.key_dsb}`).sort();
const matchesOf = async (project: Project) => pairs(await records(project, "matchtable"));

describe.each([
  ["classic", 0.9],
  ["automatic", 0.99],
])("the %s project of format 1", (name, match) => {
  test("opens every table, and is not changed by that", async () => {
    const path = copyOf(FIXTURES, name);
    const tables = readdirSync(join(path, "tables")).map((file) => file.replace(".csv", ""));
    expect(tables.length).toBeGreaterThan(9);
    await withProject(path, "read", {}, async (project) => {
      for (const table of tables)
        expect(await records(project, table), table).toMatchObject(stored(name, table));
      const linked = stored(name, "matchtable").length + stored(name, "possiblematchtable").length;
      expect(await records(project, "unmatchtable")).toHaveLength(111 * 98 - linked);
      expect(project.summary().map(({ title }) => title)).toContain("Linkage result");
    });
    expect(versioned(path)).toEqual(versioned(join(FIXTURES, name)));
  });

  test("continues with a new threshold", async () => {
    const decided = name === "classic" ? stored(name, "review_decisions") : [];
    const accepted = decided.filter(({ decision }) => decision === "match");
    const undecided = [...stored(name, "matchtable"), ...stored(name, "possiblematchtable")].filter(
      (row) => !pairs(decided).includes(pairs([row])[0]),
    );
    const expected = pairs([...accepted, ...undecided.filter((row) => Number(row.p_post) >= match)]);
    expect(expected).not.toEqual(pairs(stored(name, "matchtable")));
    await withProject(copyOf(FIXTURES, name), "write", {}, async (project) => {
      await project.apply(thresholds, { unmatch: 0.5, match });
      expect(await matchesOf(project)).toEqual(expected);
    });
  });
});

test("the classic project replays to the same tables, and opens its backup", async () => {
  const path = copyOf(FIXTURES, "classic");
  succeed(path, "run", ".");
  await withProject(path, "write", {}, async (project) => {
    for (const table of ["dsa", "contingency_table", "review_decisions", "residual_dsb"])
      expect(await records(project, table), table).toMatchObject(stored("classic", table));
    expect(await matchesOf(project)).toEqual(pairs(stored("classic", "matchtable")));
    await openBackup(project, "before review");
    expect(await matchesOf(project)).toEqual(
      expect.arrayContaining(pairs(stored("classic/backups/before review", "matchtable"))),
    );
  });
});

// Its model may improve, so the scores are free to change.
test("the automatic project replays to a good linkage", async () => {
  const path = copyOf(FIXTURES, "automatic");
  succeed(path, "run", ".");
  const { f1 } = await withProject(path, "read", {}, (project) => evaluate(project, "IDENTIFIER"));
  expect(f1).toBeGreaterThan(0.9);
});

describe("the model of release 0.1", () => {
  const listening = () => {
    const notices: string[] = [];
    return { notices, options: { notice: (text: string) => void notices.push(text) } };
  };

  test("is not fitted again while its stored pairs suffice", async () => {
    const { notices, options } = listening();
    await withProject(copyOf(FIXTURES, "automatic"), "write", options, async (project) => {
      await project.apply(thresholds, { unmatch: 0.2, match: 0.9 });
      expect(await records(project, "graded_classes")).toEqual(stored("automatic", "graded_classes"));
    });
    expect(notices.join()).not.toContain("release 0.1");
  });

  test("is fitted again, with a notice, for a threshold below them", async () => {
    const { notices, options } = listening();
    const path = copyOf(FIXTURES, "automatic");
    await withProject(path, "write", options, (project) =>
      project.apply(thresholds, { unmatch: 0.01, match: 0.9 }),
    );
    expect(notices[0]).toMatch(/release 0\.1.*fitted again/);
    await withProject(path, "read", {}, async (project) => {
      expect((await records(project, "graded_weights")).map(({ level }) => level)).toContain(
        "alike, 1 in 100",
      );
      expect(project.find(thresholds)?.params).toEqual({ unmatch: 0.01, match: 0.9 });
      expect((await evaluate(project, "IDENTIFIER")).f1).toBeGreaterThan(0.9);
    });
  });

  test("keeps a pair's score when it is explained, and says that the weights are new", async () => {
    const { notices, options } = listening();
    await withProject(copyOf(FIXTURES, "automatic"), "read", options, async (project) => {
      const [{ key_dsa, key_dsb, r, p_post }] = stored("automatic", "matchtable");
      const explanation = (await modelOf(project)).explain(Number(key_dsa) - 1, Number(key_dsb) - 1);
      expect([explanation.r, explanation.p]).toEqual([Number(r), Number(p_post)]);
    });
    expect(notices).toEqual([expect.stringMatching(/release 0\.1.*new fit/)]);
  });
});
