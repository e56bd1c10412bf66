import { expect, test } from "vitest";
import { scratch } from "../../support/scratch.ts";
import { attempt, batch, EXAMPLE, marginalsFile, recordsOf, TRAINING } from "./job.ts";

const lines = (...rows: string[]) => `${rows.join("\n")}\n`;
const BOTH = (text: string) => ({ "a.txt": text, "b.txt": text });
const EQUAL = { Model: "Equality Match", MVar: "k", Residuals: "Y" };

test("two missing values never agree, even at threshold 0", () => {
  const functions =
    "NumericComparison 3Grams Dice Jaro JaroWinkler Levenshtein Soundex Inclusion3Grams".split(" ");
  const Rule = [...functions.map((name) => `${name}[k]>=0`), "Equality[k]", "WindowEquality[k]<=9"].join(
    " Or ",
  );
  const run = batch(BOTH(lines("id;k", "1;", "2;NA", "3;\\N", "4;7")), { Model: "Rule Based", Rule });
  expect(run.pairs()).toEqual(["4-4"]);
});

test("records with no blocking key are reported, and kept in the residuals", () => {
  const keys = {
    dedup: "Y",
    Method: "Blocking",
    BKey: "k",
    Model: "Rule Based",
    Rule: "Equality[v]",
    Residuals: "Y",
  };
  const run = batch(BOTH(lines("k;v", "1;x", "1;x", ";x", ";x", "2;x")), keys);
  expect(run.pairs()).toEqual(["1-2"]);
  expect(run.stdout).toMatch(/no key.*: 2\n/);
  expect(run.file("ResidualDSA.txt")).toBe(lines("key_dsa;k;v", "3;;x", "4;;x", "5;2;x"));
});

test("leading zeros, missing markers and other scripts are written back unchanged", () => {
  const files = {
    "a.txt": lines("k;v", "00123;NULL", "Иванов;王"),
    "b.txt": lines("k;v", "123;x", "Иванов;N/A"),
  };
  const run = batch(files, EQUAL);
  expect(run.file("ResidualDSA.txt")).toBe(lines("key_dsa;k;v", "1;00123;NULL"));
  expect(recordsOf(run.file("Match.txt")).map(({ k, v }) => k + v)).toEqual(["Иванов王", "ИвановN/A"]);
});

test("a Windows-1252 byte far down a file is read", () => {
  const a = Buffer.from(`k;v\n${"plain;ascii\n".repeat(200_000)}Müller;x\n`, "latin1");
  expect(batch({ "a.txt": a, "b.txt": lines("k;v", "Müller;y") }, EQUAL).pairs()).toEqual(["200001-1"]);
});

test.each([
  ["never agrees", { MVar: "SURNAME,NAME,DS" }, /no pair agrees on DS/],
  ["always agrees", { MVar: "IDENTIFIER,NAME,LASTCODE", MThr: "0,0.8,1" }, /every pair agrees on IDENTIFIER/],
])("a variable that %s is named", (_, keys, message) => {
  const { status, stderr } = attempt(scratch(TRAINING), { ...EXAMPLE, ...keys });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/NaN/);
});

const SMALL: [string, Record<string, string>][] = [
  ["a header alone", BOTH(lines("k;v;w;x"))],
  ["one empty file", { "a.txt": lines("k;v;w;x", "1;2;3;4"), "b.txt": lines("k;v;w;x") }],
  ["one record", { "a.txt": lines("k;v;w;x", "1;2;3;4"), "b.txt": lines("k;v;w;x", "5;6;7;8") }],
  ["only missing values", BOTH(lines("k;v;w;x;id", ";;;;1", ";;;;2"))],
];
const SPACES = [
  {},
  { Method: "Blocking", BKey: "x" },
  { Method: "Nested Blocking", BKey: "x", SKey: "k", WSize: 2, dedup: "Y" },
  { Method: "SimHash", SKey: "k" },
];

test.each(SMALL)("%s gives empty results under a rule, and a clear refusal under EM", (_, files) => {
  for (const space of SPACES) {
    const run = batch(files, { ...space, Model: "Rule Based", Rule: "Jaro[k]>=0.9", "1to1": "Optimal" });
    expect(run.file("Match.txt")).toMatch(/^dataset;key;.*\n$/);
    const { status, stderr } = attempt(run.folder, { ...space, Model: "Fellegi Sunter", MVar: "k,v,w" });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/holds no pairs|cannot determine/)]);
    expect(run.evaluate("k")).toMatchObject({ links: 0, f1: 0 });
  }
});

test("where p_post rounds to 1, pairs still rank by weight", () => {
  const names = Array.from({ length: 30 }, (_, i) => `v${i}`);
  const record = (wrong: number) => names.map((_, i) => (i < wrong ? "y" : "x")).join(";");
  const files = {
    "a.txt": lines(names.join(";"), record(0)),
    "b.txt": lines(names.join(";"), record(2), record(0), record(1)),
    "m.txt": marginalsFile(names, 1, 0, 0.01),
  };
  const keys = { Model: "Fellegi Sunter", MVar: names.join(), Marginals: "m.txt" };
  const rows = batch(files, keys).table("matchtable");
  expect(rows.map((row) => [row.p_post, Number.isFinite(Number(row.r))])).toEqual(Array(3).fill(["1", true]));
  for (const method of ["Optimal", "Greedy"])
    expect(batch(files, { ...keys, "1to1": method }).pairs()).toEqual(["1-2"]);
});

test("Optimal takes the two cross pairs where Greedy takes the heaviest", () => {
  const files = { "a.txt": lines("p;q;r;s", "1;1;;", ";;1;1"), "b.txt": lines("p;q;r;s", "1;;1;", ";1;;1") };
  const keys = {
    Model: "Rule Based",
    Rule: "Equality[p] Or Equality[q] Or Equality[r] Or Equality[s]",
    Weights: "95,94,93,1",
  };
  expect(batch(files, { ...keys, "1to1": "Optimal" }).pairs()).toEqual(["1-2", "2-1"]);
  expect(batch(files, { ...keys, "1to1": "Greedy" }).pairs()).toEqual(["1-1", "2-2"]);
});

test("tied links go to the lower keys, and are counted", () => {
  const run = batch(
    { "a.txt": lines("k;v", "x;1", "x;2", "y;3"), "b.txt": lines("k;v", "y;4", "x;5") },
    { ...EQUAL, "1to1": "Optimal" },
  );
  expect(run.pairs()).toEqual(["1-2", "3-1"]);
  expect(run.stdout).toMatch(/2 links, 1 of them tied/);
});

test("ties among the pairs that a low TU lets in are counted too", () => {
  // Agreement on one variable of three has p_post 1/82.
  const files = {
    "a.txt": lines("x;y;z", "1;1;1"),
    "b.txt": lines("x;y;z", "2;2;1", "1;2;2"),
    "m.txt": marginalsFile([..."xyz"], 0.9, 0.1, 0.1),
  };
  const run = batch(files, {
    Model: "Fellegi Sunter",
    MVar: "x,y,z",
    Marginals: "m.txt",
    "1to1": "Optimal",
    TU: 0.01,
  });
  expect(run.pairs("possiblematchtable")).toEqual(["1-1"]);
  expect(run.stderr).toMatch(/1 link, 1 of them tied/);
});

test("swapping A and B mirrors the result", () => {
  const straight = batch(TRAINING, EXAMPLE);
  const swapped = batch(TRAINING, { ...EXAMPLE, dsaFile: "b.txt", dsbFile: "a.txt" });
  expect(
    swapped
      .pairs()
      .map((pair) => pair.split("-").reverse().join("-"))
      .sort(),
  ).toEqual(straight.pairs().sort());
});

test("the largest blocks are shown before comparing", () => {
  const rows = Array.from({ length: 3000 }, (_, i) => `${i % 10 ? "ROMA" : i};${i}`);
  const run = batch(BOTH(lines("k;v", ...rows)), {
    Method: "Blocking Union",
    BKey: "k",
    Model: "Rule Based",
    Rule: "Equality[v]",
  });
  expect(run.stderr).toMatch(/7,290,300 pairs[^]*"ROMA" \(7,290,000\)[^]*Comparing/);
  expect(run.pairs()).toHaveLength(3000);
});

test("a chain of matches does not become one cluster", () => {
  const years = Array.from({ length: 12 }, (_, i) => `${1980 + i};x`);
  const run = batch(BOTH(lines("k;v", ...years)), {
    dedup: "Y",
    Model: "Rule Based",
    Rule: "WindowEquality[k]<=1",
  });
  expect(run.pairs()).toHaveLength(11);
  expect(
    run
      .table("clusters")
      .map((row) => row.cluster)
      .join(),
  ).toBe("1,1,3,3,5,5,7,7,9,9,11,11");
});

test("a true pair outside every block is a miss", () => {
  const files = { "a.txt": lines("id;k", "1;x", "2;y"), "b.txt": lines("id;k", "1;x", "2;z") };
  const run = batch(files, { Method: "Blocking", BKey: "k", Model: "Rule Based", Rule: "Equality[id]" });
  expect(run.evaluate("id")).toMatchObject({ truePairs: 2, precision: 1, recall: 0.5, blockingRecall: 0.5 });
});
