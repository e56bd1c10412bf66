import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { withProject } from "../../src/workflow/project/open.ts";
import { result } from "../../src/workflow/result/result.ts";
import { thresholds } from "../../src/workflow/result/thresholds.ts";
import { act } from "../product/faults/actions.ts";
import { linkedFolder, PROJECT } from "../product/faults/support.ts";
import { relais, succeed } from "../support/cli.ts";
import { cloneOf, commit, git } from "../support/git.ts";
import { versioned } from "../support/project.ts";
import { pairsIn, smallProject } from "../support/review.ts";

const setMatch = (path: string, match: number) =>
  withProject(path, "write", {}, (project) => project.apply(thresholds, { unmatch: 0.5, match }));

const edit = (path: string, from: string | RegExp, to: string) =>
  writeFileSync(path, readFileSync(path, "utf8").replace(from, to));

test.each([false, true])("a clone opens, replays and continues, with core.autocrlf=%s", async (autocrlf) => {
  const { folder, path } = smallProject();
  succeed(path, "run", ".", "--version-records");
  commit(folder);
  expect(git(folder, "ls-files")).not.toMatch(/\.cache|\.lock|\.log/);
  const clone = cloneOf(folder, autocrlf);
  const cloned = join(clone, PROJECT);
  expect(readFileSync(join(clone, "a.csv"), "utf8").includes("\r\n")).toBe(autocrlf);
  expect(versioned(cloned)).toEqual(versioned(path));
  await setMatch(cloned, 0.8);
  expect(pairsIn(cloned, "matchtable")).toEqual(["1-1", "2-2", "4-5"]);
  succeed(clone, "run", PROJECT);
  await setMatch(path, 0.8);
  expect(versioned(join(cloned, "tables"))).toEqual(versioned(join(path, "tables")));
});

test("a clone of the project alone replays from its own copy of the data", () => {
  const path = join(linkedFolder(), PROJECT);
  succeed(path, "run", ".", "--version-records");
  commit(path);
  const clone = cloneOf(path);
  expect(relais(clone, ["run", "."])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("own copy"),
  });
  expect(git(clone, "status", "--short")).toBe("");
});

test("what a new project versions holds no record and rebuilds every table", async () => {
  const folder = linkedFolder();
  const path = join(folder, PROJECT);
  await act(folder, "review");
  await withProject(path, "write", {}, (project) => project.apply(result, { oneToOne: true }));
  await act(folder, "backup");
  const before = versioned(join(path, "tables"));
  commit(path);
  expect(git(path, "ls-files").trim().split("\n")).toEqual([
    ".gitattributes",
    ".gitignore",
    "project.json",
    "tables/contingency_table.csv",
    "tables/matchtable.csv",
    "tables/mu_table.csv",
    "tables/possiblematchtable.csv",
    "tables/reconciled_schema.csv",
    "tables/relais_marginals_probabilities.csv",
    "tables/residual_dsa.csv",
    "tables/residual_dsb.csv",
    "tables/review_decisions.csv",
  ]);
  expect(git(path, "show")).not.toMatch(/WADMORE|ELMDALE|ID00/);
  git(path, "clean", "-fdx");
  succeed(path, "run", ".");
  expect(versioned(join(path, "tables"))).toEqual(before);
  expect(git(path, "status", "--short")).toBe("");
});

test("a merge conflict is named, and the remedy works", async () => {
  const { folder, path } = smallProject();
  commit(folder);
  const clone = cloneOf(folder);
  succeed(clone, "run", PROJECT);
  await setMatch(path, 0.8);
  await setMatch(join(clone, PROJECT), 0.51);
  for (const side of [folder, clone]) commit(side);
  expect(() => git(clone, "pull", "--no-rebase")).toThrow();
  expect(relais(clone, ["table", PROJECT]).stderr).toMatch(
    /project\.json:\d+: git conflict markers.*relais run/,
  );
  git(clone, "checkout", "--theirs", join(PROJECT, "project.json"));
  expect(relais(clone, ["table", PROJECT, "matchtable"]).stderr).toMatch(/matchtable\.csv .*relais run/);
  succeed(clone, "run", PROJECT);
  expect(versioned(join(clone, PROJECT))).toEqual(versioned(path));
});

describe("damage is named with its remedy", () => {
  test.each<[string, (file: string) => void, RegExp]>([
    ["tables/matchtable.csv", (file) => rmSync(file), /matchtable\.csv is missing.*relais run/],
    [
      "tables/dsa.csv",
      (file) => edit(file, "ANNA", "ANNE"),
      /dsa\.csv was changed outside relais.*relais run/,
    ],
    [
      "tables/dsb.csv",
      (file) => edit(file, /^/, "<<<<<<< HEAD\n"),
      /dsb\.csv holds git conflict markers.*relais run/,
    ],
    ["project.json", (file) => edit(file, '"match": 0.95', '"match": 0.96'), /was edited.*relais run/],
  ])("%s", (file, damage, message) => {
    const { path } = smallProject();
    damage(join(path, file));
    expect(relais(path, ["table", ".", "matchtable"])).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
    succeed(path, "run", ".");
    expect(pairsIn(path, "matchtable")).toEqual(["1-1", "4-5"]);
  });

  test("a changed source file", () => {
    const { folder, path } = smallProject();
    const before = versioned(path);
    edit(join(folder, "b.csv"), "PIZA", "PISA");
    expect(relais(path, ["run", "."])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/b\.csv changed since the project was built.*--accept-changes/),
    });
    expect(versioned(path)).toEqual(before);
    succeed(path, "run", ".", "--accept-changes");
    expect(pairsIn(path, "matchtable")).toEqual(["1-1", "2-2", "4-5"]);
  });

  test("a newer format, which no command overwrites", () => {
    const { folder, path } = smallProject();
    edit(join(path, "project.json"), '"format": 7', '"format": 8');
    const before = versioned(folder);
    for (const command of [`table ${PROJECT}`, `run ${PROJECT}`, "batch job.txt"]) {
      expect(relais(folder, command.split(" "))).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/format version 8.*Install a newer relais/),
      });
    }
    expect(versioned(folder)).toEqual(before);
  });
});
