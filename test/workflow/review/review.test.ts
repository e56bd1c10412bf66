import { appendFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import type { Verdict } from "../../../src/engine/review/apply-review.ts";
import { createBackup, openBackup, readFromResidual } from "../../../src/workflow/passes/backups.ts";
import { mergeFields } from "../../../src/workflow/prepare/merge-fields.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import type { Project } from "../../../src/workflow/project/project.ts";
import { isOneToOne } from "../../../src/workflow/result/links.ts";
import { result } from "../../../src/workflow/result/result.ts";
import { previewThresholds } from "../../../src/workflow/result/threshold-preview.ts";
import { ReviewSession } from "../../../src/workflow/review/session.ts";
import { relais, succeed, table } from "../../support/cli.ts";
import { versioned } from "../../support/project.ts";
import { A, distinctRecords, pairsIn, smallProject } from "../../support/review.ts";

const on = <T>(path: string, work: (project: Project) => Promise<T>) => withProject(path, "write", {}, work);
const run = (project: Project, step: string, params: unknown) =>
  project.apply(project.stepNamed(step), params);
const outcome = (path: string) => [pairsIn(path, "matchtable"), pairsIn(path, "possiblematchtable")];
const fileIn = (path: string) => join(path, "tables", "review_decisions.csv");

function review(path: string, ...decisions: [number, number, Verdict][]) {
  return on(path, async (project) => {
    const oneToOne = isOneToOne(project);
    const session = await ReviewSession.open(project);
    for (const [a, b, verdict] of decisions) {
      session.showPair(a, b);
      await session.decide(verdict);
    }
    return (await project.apply(result, { oneToOne })).outcome;
  });
}

describe("decisions", () => {
  test("flow into matches, residuals, the unmatch table, previews and exports", async () => {
    const { folder, path } = smallProject();
    expect(outcome(path)).toEqual([
      ["1-1", "4-5"],
      ["2-2", "3-4"],
    ]);
    await review(path, [2, 2, "match"], [3, 4, "non-match"], [4, 5, "unsure"]);
    expect(outcome(path)).toEqual([["1-1", "2-2"], ["4-5"]]);
    expect(table(path, "residual_dsa").map((row) => row.key_dsa)).toEqual(["3", "4", "5"]);
    expect(pairsIn(path, "unmatchtable")).toContain("3-4");
    expect(await on(path, (project) => previewThresholds(project, { unmatch: 1, match: 1 }))).toMatchObject({
      matches: 1,
      possible: 1,
      trueMatches: 1,
    });
    expect(succeed(folder, "batch", "job.txt")).toContain("Review: 1 accepted, 1 rejected, 1 unsure");
    expect(readFileSync(join(folder, "out", "Match.txt"), "utf8")).toContain("PIZA");
  });

  test("an accepted pair displaces its rival, and a rejected link leaves its runner-up as only possible", async () => {
    const { path } = smallProject({ TM: 0.6 });
    await review(path, [2, 3, "match"], [1, 1, "non-match"]);
    expect(outcome(path)).toEqual([
      ["2-3", "4-5"],
      ["1-6", "3-4"],
    ]);
    await expect(review(path, [2, 2, "match"])).rejects.toThrow("you accepted 2 with 3");
  });

  test("two pairs accepted for a cluster result wait to be settled under 1:1", async () => {
    const { path } = smallProject({ "1to1": "" });
    await review(path, [2, 2, "match"], [2, 3, "match"]);
    expect(pairsIn(path, "matchtable")).toEqual(["1-1", "2-2", "2-3", "4-5"]);
    await on(path, (project) => run(project, "one-to-one", { method: "Greedy" }));
    expect(outcome(path)).toEqual([
      ["1-1", "4-5"],
      ["2-2", "2-3", "3-4"],
    ]);
    expect(relais(path, ["run", "."]).stderr).toContain("2 accepted pairs share a record");
  });

  test("outlive new thresholds, a derived variable and another model", async () => {
    const { path } = smallProject();
    await review(path, [5, 6, "match"], [4, 5, "non-match"]);
    await on(path, (project) => run(project, "thresholds", { unmatch: 0.8, match: 0.8 }));
    expect(pairsIn(path, "matchtable")).toEqual(["1-1", "2-2", "5-6"]);
    await on(path, async (project) => {
      await run(project, mergeFields.name, { variables: ["NAME", "TOWN"], name: "BOTH" });
      await run(project, "equality-match", { variables: ["BOTH"] });
      await project.apply(result, { oneToOne: false });
    });
    expect(pairsIn(path, "matchtable")).toEqual(["1-1", "1-6", "2-3", "5-6"]);
  });

  test("split and join the clusters of a deduplication", async () => {
    const a = "NAME,TOWN,YEAR\nANNA,ROMA,1\nANNA,ROMA,1\nANNA,ROMA,1\nUGO,BARI,2\nEVA,COMO,3\n";
    const { path } = smallProject({ dedup: "Y", "1to1": "" }, { "a.csv": a });
    await review(path, [3, 1, "non-match"], [5, 4, "match"]);
    expect(table(path, "clusters").map((row) => row.cluster)).toEqual(["1", "1", "3", "4", "4"]);
  });

  test("are set aside while their records differ, and come back with them", async () => {
    const { folder, path } = smallProject();
    await review(path, [2, 2, "match"], [3, 4, "match"]);
    const saved = readFileSync(fileIn(path), "utf8");
    expect(saved).toMatch(
      /^key_dsa,key_dsb,decision,digest,reviewer,note,purpose,record_dsa,record_dsb\n2,2,match,h\w{16},.+,,(,r\w{16}){2}\n3,4,match,h\w{16},.+,,(,r\w{16}){2}\n$/,
    );
    writeFileSync(join(folder, "a.csv"), A.replace("CARLA", "MARTA"));
    expect(relais(folder, ["batch", "job.txt"]).stderr).toContain("Set aside: 1 review decision");
    expect(outcome(path)).toEqual([["1-1", "2-2", "4-5"], ["3-4"]]);
    await review(path, [3, 4, "non-match"]);
    writeFileSync(join(folder, "a.csv"), A.replaceAll("\n", "\r\n"));
    succeed(path, "run", ".", "--accept-changes");
    expect(pairsIn(path, "matchtable")).toEqual(["1-1", "2-2", "3-4", "4-5"]);
    expect(table(path, "review_decisions")).toHaveLength(3);
  });
});

describe("the project", () => {
  test("replays to the same bytes, whatever the order of the decisions", async () => {
    const [first, second] = [smallProject().path, smallProject().path];
    await review(first, [2, 2, "match"], [1, 1, "non-match"]);
    await review(second, [1, 1, "non-match"], [2, 2, "match"]);
    succeed(first, "run", ".");
    expect(versioned(first)).toEqual(versioned(second));
  });

  test("takes in a merged file by relais run, and never goes on silently without one", async () => {
    const [mine, theirs] = [smallProject().path, smallProject().path];
    await review(mine, [2, 2, "match"]);
    await review(theirs, [3, 4, "match"]);
    appendFileSync(fileIn(mine), readFileSync(fileIn(theirs)));
    await expect(review(mine)).rejects.toThrow("changed outside relais");
    succeed(mine, "run", ".");
    expect(pairsIn(mine, "matchtable")).toEqual(["1-1", "2-2", "3-4", "4-5"]);
    appendFileSync(fileIn(mine), readFileSync(fileIn(theirs), "utf8").replace("match", "unsure"));
    expect(relais(mine, ["run", "."]).stderr).toContain(
      ":5: the pair 3, 4 is decided as match and as unsure",
    );
    rmSync(fileIn(mine));
    expect(relais(mine, ["run", "."])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("cannot be rebuilt"),
    });
    succeed(mine, "run", ".", "--accept-changes");
    expect(pairsIn(mine, "matchtable")).toEqual(["1-1", "4-5"]);
  });

  test.each(["full", "result"] as const)(
    "keeps earlier and later decisions through a %s backup",
    async (kind) => {
      const { path } = smallProject();
      await review(path, [2, 2, "match"]);
      await on(path, (project) => createBackup(project, "first", kind));
      expect(pairsIn(join(path, "backups", "first"), "review_decisions")).toEqual(["2-2"]);
      await review(path, [3, 4, "match"]);
      await on(path, (project) => openBackup(project, "first"));
      if (kind === "result") succeed(path, "run", ".");
      expect(pairsIn(path, "matchtable")).toEqual(["1-1", "2-2", "3-4", "4-5"]);
    },
  );

  test("replays each pass with the decisions that it ended on", async () => {
    const { path } = smallProject();
    await review(path, [2, 2, "match"], [3, 4, "non-match"]);
    await on(path, async (project) => {
      await createBackup(project, "first", "result");
      await readFromResidual(project, "first");
      await run(project, "equality-match", { variables: ["TOWN"] });
    });
    expect((await review(path, [5, 6, "match"])).review).toMatchObject({
      accepted: 1,
      rejected: 1,
      setAside: 0,
    });
    expect(table(path, "all_matches").map((row) => `${row.key_dsa} ${row.pass}`)).toEqual([
      "1 first",
      "2 first",
      "4 first",
      "5 pass 2",
    ]);
    const before = versioned(path);
    succeed(path, "run", ".");
    expect(versioned(path)).toEqual(before);
  });
});

test("rejections leave the sample as it was, and only its own order counts towards precision", async () => {
  const records = distinctRecords(300);
  const { path } = smallProject({}, { "a.csv": records, "b.csv": records });
  const keysOf = (session: ReviewSession) => {
    session.show("sample");
    session.move(-Infinity);
    return Array.from({ length: 100 }, () => [session.view().pairs[0].keyA, session.move(1)][0] as number);
  };
  const sample = await on(path, async (project) => keysOf(await ReviewSession.open(project)));
  const decisions = sample
    .slice(0, 20)
    .map((key, i): [number, number, Verdict] => [key, key, i < 2 ? "non-match" : "match"]);
  const { review: summary } = await review(path, ...decisions, [sample[50], sample[50], "non-match"]);
  expect(summary?.sample).toMatchObject({
    reviewed: 20,
    precision: 0.9,
    low: expect.closeTo(0.699, 3),
    high: expect.closeTo(0.972, 3),
  });
  expect(await on(path, async (project) => keysOf(await ReviewSession.open(project)))).toEqual(sample);
});
