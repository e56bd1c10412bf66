import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Random } from "../../../src/engine/random.ts";
import { parameterFile, relais, succeed, table } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";
import { generated, link, mapLines, outcomeOf } from "./support.ts";

/** Changes every row of some files. `header` replaces theirs. */
const rewritten = (
  files: Record<string, string>,
  header: string,
  change: (row: string[], file: string) => unknown[],
) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      name,
      mapLines(text, ([, ...lines]) => [
        header,
        ...lines.map((line) => change(line.replace(/"(.*),(.*)"/, "$1$2").split(","), name).join()),
      ]),
    ]),
  );
const stacked = ({ "a.csv": a, "b.csv": b }: Record<string, string>) => ({
  "a.csv": a + b.slice(b.indexOf("\n") + 1),
});

const PEOPLE = "entity,id,given,surname,sex,born,nationality,street,postcode";

describe("placeholders", () => {
  const random = new Random(3);
  const hidden = new Set(Array.from({ length: 800 }, () => String(1 + random.below(3000))));
  const withDummy = (dummy: string) =>
    rewritten(generated("duplicates", 3000, 0.2), PEOPLE, (row) =>
      hidden.has(row[1]) ? row.with(5, dummy) : row,
    );

  test("are named, and count as missing values do", () => {
    const { stdout, project, f1 } = link(withDummy("1900-01-01"));
    expect(stdout).toContain(`born: "1900-01-01" in ${hidden.size} records`);
    expect(table(project, "graded_placeholders")).toEqual([
      { variable: "born", value: "1900-01-01", records: String(hidden.size) },
    ]);
    expect(Math.abs(f1 - link(withDummy("")).f1)).toBeLessThan(0.005);
  });

  test("are warned of in the classic model", () => {
    const keys = {
      dsaFile: "a.csv",
      dedup: "Y",
      MVar: "given,surname,born",
      MMet: "Equality,Equality,Equality",
      MThr: "1,1,1",
    };
    const folder = scratch({
      ...withDummy("1900-01-01"),
      "job.txt": parameterFile({ ...keys, Model: "Fellegi Sunter", Folder: "out" }),
    });
    const { stderr } = relais(folder, ["batch", "job.txt"]);
    expect(stderr.match(/\w+: "[^"]*"(?=.*looks like a placeholder)/g)).toEqual(['born: "1900-01-01"']);
  });
});

test("people are linked though half of them moved, and the summary says what each column is", () => {
  const random = new Random(5);
  const files = rewritten(generated("households", 3000), "entity,v0,v1,v2,v3,v4,v5,v6,v7", (row, file) =>
    file === "b.csv" && random.chance(0.5)
      ? [...row.slice(0, 7), `STRADA ${row[1].slice(-4)}`, 20_000 + random.below(40)]
      : row,
  );
  const { f1, stdout } = link(files);
  expect(f1).toBeGreaterThan(0.98);
  expect(stdout).toMatch(/v1 \(given name.*v3 \(sex\), v4 \(birth date\).*v6 \(text\)/);
});

test("one column of text is enough", () => {
  const files = rewritten(generated("firms", 2000), "entity,firm", ([entity, name, address]) => [
    entity,
    `${name} ${address}`,
  ]);
  expect(link(files).f1).toBeGreaterThan(0.9);
});

test("firms that share a building are not duplicates", () => {
  expect(link(stacked(generated("firms", 2000, 0.1))).f1).toBeGreaterThan(0.85);
  expect(link({ "a.csv": generated("firms", 4000, 0)["a.csv"] }).links).toBeLessThanOrEqual(20);
});

test("a short list is found in a large register, also on names, sex and birth date alone", () => {
  const files = generated("list", 250_000);
  expect(link(files).f1).toBeGreaterThanOrEqual(0.96);
  expect(link(files, "--ignore", "nationality,street,postcode").f1).toBeGreaterThanOrEqual(0.8);
});

test("a date that spans a lifetime, but differs among matches, is no birth date", () => {
  const random = new Random(9);
  const files = rewritten(generated("households", 2000), "entity,v0,v1,v2,v3,v4", (row) => [
    ...[0, 2, 3, 7, 8].map((at) => row[at]),
    `${1960 + random.below(60)}-0${1 + random.below(9)}-${10 + random.below(18)}`,
  ]);
  const { f1, stderr } = link(files);
  expect(stderr).toContain("Left out v4: matches are no more alike");
  expect(f1).toBeGreaterThan(0.9);
});

test("people are linked though one file has their surnames from before marriage", () => {
  const random = new Random(8);
  const files = generated("households", 2000);
  const surnames = files["a.csv"]
    .split("\n")
    .slice(1, -1)
    .map((line) => line.split(",")[3]);
  const { f1, stderr } = link(
    rewritten(files, PEOPLE, (row, file) => (file === "b.csv" ? row.with(3, random.pick(surnames)) : row)),
  );
  expect(stderr).toContain("Left out surname");
  expect(f1).toBeGreaterThan(0.95);
});

describe("people with neither a given name nor a birth date", () => {
  const WARNING = /Doubtful fit: .*two members of one household/;
  const only = (files: Record<string, string>, header: string, ...columns: number[]) =>
    rewritten(files, `entity,${header}`, (row) => [0, ...columns].map((at) => row[at]));
  const people = generated("duplicates", 2000, 0.1);

  test.each([
    ["a surname", only(people, "v0,v1,v2", 3, 7, 8)],
    ["a sex", only(people, "v0,v1,v2", 4, 7, 8)],
    [
      "two surnames and their header",
      rewritten(people, "entity,apellidos,v1,v2", (row) => [row[0], `${row[3]} ${row[3]}ez`, row[7], row[8]]),
    ],
  ])("are linked with their housemates, which is said, given %s", (_, files) => {
    const { precision, stdout } = link(files);
    expect(precision).toBeLessThan(0.5);
    expect(stdout).toMatch(WARNING);
    expect(stdout).not.toContain("told apart by");
  });

  test("bring the warning under 1:1 too, as a file may have one member of each household", () => {
    const heads = Object.entries(only(generated("households", 2000), "v0,v1,v2", 3, 7, 8)).map(
      ([name, text]) => [
        name,
        mapLines(text, (lines) => [
          ...new Map(lines.map((line) => [line.split(",").slice(2).join(), line])).values(),
        ]),
      ],
    );
    const { precision, stdout } = link(Object.fromEntries(heads));
    expect(precision).toBeLessThan(0.7);
    expect(stdout).toMatch(WARNING);
  });

  test.each([
    ["a given name", only(people, "v0,v1,v2,v3", 2, 3, 7, 8)],
    ["a birth date", only(people, "surname,born,v2,v3", 3, 5, 7, 8)],
    ["the names of firms", stacked(generated("firms", 1000))],
  ])("are not suspected where there are %s", (_, files) => {
    expect(link(files).stdout).not.toMatch(WARNING);
  });
});

test.each([
  [3000, 9],
  [3000, 4],
  [300, 9],
])("the firms of one building are told apart by their titles, among %i of seed %i", (size, seed) => {
  const { precision, f1 } = link(stacked(generated("firms", size, undefined, seed)), "--ignore", "turnover");
  expect(precision).toBeGreaterThan(0.95);
  expect(f1).toBeGreaterThan(0.95);
});

test.each([
  [
    "the firms of one building in a short list",
    "firms",
    300,
    9,
    "turnover,sector",
    /Doubtful fit: about \d+% of the matches have unlike titles/,
  ],
  [
    "the firms of one building in a long list",
    "firms",
    1000,
    4,
    "turnover",
    /Doubtful fit: the variables leave many pairs in doubt/,
  ],
  [
    "the payments of one standing order",
    "payments",
    3000,
    9,
    "entity",
    /Doubtful fit: the entities are large/,
  ],
])("%s are not merged without a doubt", (_, shape, size, seed, ignored, doubt) => {
  const { precision, stdout } = link(stacked(generated(shape, size, undefined, seed)), "--ignore", ignored);
  expect(precision).toBeLessThan(0.9);
  expect(stdout).toMatch(doubt);
});

test("the firms of one building are not linked in large files with no true pair", () => {
  expect(link(generated("firms", 300_000, 0, 1)).links).toBeLessThanOrEqual(20);
});

test("the firms of one building do not swamp a few true pairs", () => {
  const { precision, recall } = link(generated("firms", 20_000, 0.002, 2));
  expect(precision).toBeGreaterThan(0.9);
  expect(recall).toBeGreaterThan(0.9);
});

test("under N:M an entity is as large as its records in both files", () => {
  const { precision, stdout } = link(generated("payments", 5000, undefined, 5), "--cardinality", "N:M");
  expect(precision).toBeLessThan(0.9);
  expect(stdout).toMatch(/Doubtful fit: the entities are large/);
});

test("a useless or nearly empty column changes little", () => {
  const random = new Random(2);
  const files = generated("duplicates", 4000, 0.3);
  const { f1 } = link(files);
  for (const value of [
    () => random.pick("ABCDE"),
    () => (random.chance(0.01) ? random.pick(["late", "urgent"]) : ""),
  ])
    expect(
      Math.abs(link(rewritten(files, `${PEOPLE},extra`, (row) => [...row, value()])).f1 - f1),
    ).toBeLessThan(0.005);
});

test("a column that is seldom filled stays, and one that says nothing is named if the user keeps it", () => {
  const random = new Random(6);
  const files = rewritten(generated("households", 2000), `${PEOPLE},phone,ward`, (row) => [
    ...row,
    random.chance(0.05) ? `3${row[0].padStart(9, "0")}` : "",
    random.pick("ABCDE"),
  ]);
  const { folder, project, stdout, stderr } = link(files);
  expect(stdout).toContain("phone (code)");
  expect(stderr).toContain("Left out ward");
  const path = join(project, "project.json");
  const data = JSON.parse(readFileSync(path, "utf8"));
  const { gradings } = data.steps.find(({ step }: { step: string }) => step === "graded-model").params;
  gradings.push({ variable: "ward", kind: "category" });
  writeFileSync(path, JSON.stringify(data));
  expect(succeed(folder, "run", "p")).toContain("Matches seldom agree on ward");
});

function payersOf(random: Random, count: number) {
  const word = () => Array.from({ length: 7 }, () => random.pick("ABCDEFGHIKLMNOPRSTU")).join("");
  return Array.from({ length: count }, () => `${word()} ${word()} LTD`);
}

/** Each payment is an entity of its own, with a random day and amount. */
function paymentsOf(random: Random, count: number, payerOf: (row: number) => string, side = "") {
  const payments = Array.from({ length: count }, (_, i) => {
    const day = new Date(Date.UTC(2022, 0, 1 + random.below(365))).toISOString().slice(0, 10);
    return `${side}${i},${payerOf(i)},${day},${(900 * random.next()).toFixed(2)}\n`;
  });
  return `entity,memo,day,amount\n${payments.join("")}`;
}

test("records that share one value and nothing else are not duplicates, unless the rest is ignored", () => {
  const random = new Random(3);
  const payers = payersOf(random, 400);
  const files = { "a.csv": paymentsOf(random, 1600, (row) => payers[row % 400]) };
  const { links, stdout } = link(files);
  expect(links).toBeLessThanOrEqual(20);
  expect(stdout).toContain("Matches must also agree on day, amount");
  // Each payer's four payments make six pairs.
  expect(link(files, "--ignore", "day,amount").links).toBe(400 * 6);
});

test("two files with the same payers and no payment in common are not linked, unless each payer pays once", () => {
  const random = new Random(3);
  const payers = payersOf(random, 1500);
  const linkBy = (payerOf: (row: number) => string) =>
    link({
      "a.csv": paymentsOf(random, 1500, payerOf, "a"),
      "b.csv": paymentsOf(random, 1500, payerOf, "b"),
    });
  const { links, stdout } = linkBy(() => payers[random.below(600)]);
  expect(links).toBeLessThanOrEqual(20);
  expect(stdout).toContain("Matches must also agree on day, amount");
  expect(linkBy((row) => payers[row]).links).toBe(1500);
});

test("nor are they linked where each payer's amounts are of one size", () => {
  const random = new Random(3);
  const payers = payersOf(random, 600);
  const fileOf = (side: string) =>
    mapLines(
      paymentsOf(random, 1500, () => random.pick(payers), side),
      ([header, ...lines]) => [
        header,
        ...lines.map((line) => {
          const row = line.split(",");
          return row.with(3, (Number(row[3]) * 1.005 ** payers.indexOf(row[1])).toFixed(2)).join();
        }),
      ],
    );
  const { links, stdout } = link({ "a.csv": fileOf("a"), "b.csv": fileOf("b") });
  expect(links).toBeLessThanOrEqual(20);
  expect(stdout).toContain("Matches must also agree on day, amount");
});

test("the missed share includes the true pairs outside the search space", () => {
  const { folder, project, truePairs } = link(generated("households", 1500));
  const path = join(project, "project.json");
  const data = JSON.parse(readFileSync(path, "utf8"));
  data.steps.find(({ step }: { step: string }) => step === "search-space").params = {
    method: "Blocking Union",
    blockKey: ["street"],
  };
  writeFileSync(path, JSON.stringify(data));
  expect(succeed(folder, "run", "p")).toMatch(/Doubtful fit: about \d+% of the true pairs may lie outside/);
  const { matches, missedMatchRate } = outcomeOf(project, "result");
  expect(missedMatchRate).toBeGreaterThan(0.1);
  expect(missedMatchRate).toBeCloseTo(1 - matches / truePairs, 1.7);
});
