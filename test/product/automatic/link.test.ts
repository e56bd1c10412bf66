import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Random } from "../../../src/engine/random.ts";
import { modelOf } from "../../../src/workflow/model/scores.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import { resultOf } from "../../../src/workflow/result/stored.ts";
import { thresholds } from "../../../src/workflow/result/thresholds.ts";
import { relais, succeed, table } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";
import { generated, link, mapLines, outcomeOf } from "./support.ts";

const people = generated("households", 1500);
const each = (files: Record<string, string>, change: (lines: string[], name: string) => string[]) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, mapLines(text, (lines) => change(lines, name))]),
  );
const read = (...path: string[]) => readFileSync(join(...path), "utf8");
const scores = (project: string) =>
  table(project, "matchtable").map((row) => [row.dsa_entity, row.dsb_entity, row.r, row.p_post].join());

describe("what must not matter", () => {
  test("the order of the rows and the names of the columns", () => {
    const random = new Random(6);
    const renamed = (header: string) =>
      header
        .split(",")
        .map((name, i) => (i === 0 ? name : `c${9 - i}`))
        .join();
    const shuffled = each(people, ([header, ...rows]) => [renamed(header), ...random.shuffle(rows)]);
    expect(scores(link(shuffled).project).sort()).toEqual(scores(link(people).project).sort());
  });

  test("the truth column's values, a constant and row numbers", () => {
    const padded = each(people, (lines) =>
      lines.map((line, i) =>
        i === 0 ? `${line},row,country` : `${line.replace(/^\d+/, String(i % 7))},${i},IT`,
      ),
    );
    expect(read(link(padded).project, "tables/matchtable.csv")).toBe(
      read(link(people).project, "tables/matchtable.csv"),
    );
  });

  test("the number of threads, the cache, and a replay", () => {
    const files = generated("register", 210_000);
    const [one, two] = ["1", "2"].map((threads) => link(files, "--threads", threads));
    const recipe = read(one.project, "project.json");
    expect(read(two.project, "project.json")).toBe(recipe);
    expect(one.f1).toBeGreaterThan(0.999);
    rmSync(join(one.project, ".cache"), { recursive: true });
    succeed(one.folder, "run", "p");
    expect(read(one.project, "project.json")).toBe(recipe);
  });
});

describe("a record that B holds twice", () => {
  const entities = new Set(people["a.csv"].split("\n").map((line) => line.split(",")[0]));
  const copies = people["b.csv"]
    .split("\n")
    .slice(1)
    .filter((line) => line && entities.has(line.split(",")[0]))
    .slice(0, 5);
  const doubled = { ...people, "b.csv": `${people["b.csv"]}${copies.join("\n")}\n` };
  const rowsOf = (project: string, name: string) =>
    table(project, name).filter(
      (row) =>
        row.dsa_entity === row.dsb_entity && copies.some((line) => line.startsWith(`${row.dsa_entity},`)),
    );

  test("gives two possible matches under 1:1", () => {
    const { project } = link(doubled);
    expect(rowsOf(project, "matchtable")).toEqual([]);
    const possible = rowsOf(project, "possiblematchtable");
    expect(possible).toHaveLength(10);
    for (const { p_post } of possible) expect(Number(p_post)).toBeCloseTo(0.5, 2);
  });

  test.each([
    ["1:N", 10],
    ["N:M", 10],
    ["N:1", 0],
  ])("under %s gives %d matches", (cardinality, count) => {
    expect(rowsOf(link(doubled, "--cardinality", cardinality).project, "matchtable")).toHaveLength(count);
  });
});

test("a reopened model explains each pair by weights that add up, with or without its cache", async () => {
  const { project: path } = link(people);
  rmSync(join(path, ".cache"), { recursive: true });
  await withProject(path, "read", {}, async (project) => {
    const model = await modelOf(project);
    const { matches } = await resultOf(project);
    for (let i = 0; i < 50; i++) {
      const { terms, r, p } = model.explain(matches.a[i], matches.b[i]);
      expect([r, p]).toEqual([matches.r[i], matches.p[i]]);
      expect(terms.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(Math.log2(r), 9);
      for (const { level, weight } of terms) if (level === "missing") expect(weight).toBe(0);
    }
    expect(model.explain(matches.a[0], matches.b[1]).p).toBeLessThan(0.001);
  });
});

test("a change of threshold compares nothing, and cannot let rivals both match", async () => {
  const { project: path } = link(people);
  const labels: string[] = [];
  await withProject(path, "write", { progress: ({ label }) => labels.push(label) }, async (project) => {
    await project.apply(thresholds, { unmatch: 0.01, match: 0.99 });
    await expect(project.apply(thresholds, { unmatch: 0.1, match: 0.4 })).rejects.toThrow(/rivals/);
  });
  expect(labels).not.toContain("Comparing pairs");
  expect(Math.min(...table(path, "matchtable").map((row) => Number(row.p_post)))).toBeGreaterThanOrEqual(
    0.99,
  );
});

test("its choices can be edited in project.json and run again", () => {
  const { folder, project } = link(people);
  const data = JSON.parse(read(project, "project.json"));
  const { params } = data.steps.find(({ step }: { step: string }) => step === "graded-model");
  params.gradings = params.gradings.filter(({ variable }: { variable: string }) => variable !== "sex");
  writeFileSync(join(project, "project.json"), JSON.stringify(data));
  succeed(folder, "run", "p");
  expect(table(project, "graded_weights").map(({ variable }) => variable)).not.toContain("sex");
});

test("the population is Chapman's estimate", () => {
  const { estimates } = link(people);
  expect(Math.abs(estimates.population - ((1501 * 1501) / (estimates.truePairs + 1) - 1))).toBeLessThan(2);
  expect(estimates.population / (2 * 1500 - 1200)).toBeCloseTo(1, 1);
});

test("a few records are linked too", () => {
  const header = "entity,name,born,town\n";
  const { f1, project } = link({
    "a.csv": `${header}1,Anna Maria Rossi,1990-03-25,Roma\n2,Bruno Bianchi,1975-11-02,Milano\n3,Carla Verdi,1968-07-14,Napoli\n4,Dario Neri,2001-01-30,Bari\n`,
    "b.csv": `${header}2,BRUNO BIANCHI,02/11/1975,MILANO\n1,Anna Maria Rosi,25/03/1990,Roma\n3,Carla Verdi,14/07/1968,Napoli\n5,Elena Gallo,19/09/1983,Pisa\n`,
  });
  expect(f1).toBe(1);
  expect(outcomeOf(project, "result").residuals).toEqual([1, 1]);
});

test("hundreds of placeholder records do not cost the others their passes", () => {
  const [file] = Object.values(generated("duplicates", 4000, 0.3));
  const placeholder = `-1${",unknown".repeat(file.split("\n")[0].split(",").length - 1)}\n`;
  const { project } = link({ "a.csv": file + placeholder.repeat(700) });
  const found = table(project, "matchtable").filter(
    (row) => row.dsa_entity === row.dsb_entity && row.dsa_entity !== "-1",
  );
  expect(found.length).toBeGreaterThan(1150);
});

test.each([
  [["a.csv", "b.csv", "--truth", "entty"], /Did you mean entity/],
  [["a.csv", "b.csv", "--ignore", "sexx"], /Did you mean sex/],
  [["a.csv", "other.csv"], /no column name in common/],
  [["a.csv", "gone.csv"], /gone\.csv/],
  [["a.csv", "--cardinality", "1:N"], /for two files/],
])("%s is refused before a project is made", (args, message) => {
  const folder = scratch({ ...people, "other.csv": "x,y\n1,2\n" });
  const { status, stderr } = relais(folder, ["link", ...args, "--project", "p"]);
  expect([status, existsSync(join(folder, "p"))]).toEqual([2, false]);
  expect(stderr).toMatch(message);
});

test.each([
  ["x,y\n", /no pair of records/],
  ["x,y\n1,2\n", /no pair of records/],
  ["x,y\n1,\n1,\n", /x: constant\. y: empty/],
])("a file with nothing to link, %j, gets a clear message", (text, message) => {
  const { status, stderr } = relais(scratch({ "a.csv": text }), ["link", "a.csv", "--project", "p"]);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
});

test("a job that cannot fit in memory is refused early, with the estimate", () => {
  const folder = scratch({ "a.csv": `x,y\n${"some name,some place\n".repeat(600_000)}` });
  const { status, stderr } = relais(folder, ["link", "a.csv", "--project", "p"], {
    RELAIS_MEMORY_GB: "0.01",
  });
  expect(status).toBe(2);
  expect(stderr).toMatch(/needs about [\d.]+ .B of memory.*split the files/);
  expect(stderr).not.toContain("Reading");
});
