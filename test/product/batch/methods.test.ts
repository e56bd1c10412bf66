import { describe, expect, test } from "vitest";
import { similarity } from "../../../src/index.ts";
import { batch, EXAMPLE, type Keys, marginalsFile, recordsOf, type Row, sum, TRAINING } from "./job.ts";

// Each method through the command, against the plain definition on the training records with a surname from A to D.

const [A, B] = Object.values(TRAINING).map((text) =>
  text.split("\n").filter((line, i) => i === 0 || /^\w;\w+;[A-D]/.test(line)),
);
const equal = (x: Row, y: Row, name: string) => x[name] !== "" && x[name] === y[name];
const close = (x: Row, y: Row, name: string) => similarity("Jaro", x[name], y[name]) >= 0.8 - 1e-9;

describe.each(["linking", "deduplication"])("%s", (task) => {
  const dedup = task === "deduplication";
  const files = { "a.txt": (dedup ? [...A, ...B.slice(1)] : A).join("\n"), "b.txt": B.join("\n") };
  const first = recordsOf(files["a.txt"]);
  const second = dedup ? first : recordsOf(files["b.txt"]);
  const all = first.flatMap((x, a) =>
    second.flatMap((y, b) => (!dedup || a < b ? [{ x, y, a, b, name: `${a + 1}-${b + 1}` }] : [])),
  );
  const where = (test: (x: Row, y: Row) => boolean) =>
    all.filter(({ x, y }) => test(x, y)).map(({ name }) => name);
  const run = (keys: Keys, more = {}) => batch({ ...files, ...more }, { dedup: dedup ? "Y" : "", ...keys });
  const RULE = { Model: "Rule Based", Rule: "Jaro[SURNAME]>=0.8" };

  function inWindow(window: number, block?: string) {
    const entries = [...first.entries(), ...(dedup ? [] : second.entries())];
    const sorted = entries
      .filter(([, row]) => row.SURNAME !== "")
      .sort(([i, x], [j, y]) => Buffer.compare(Buffer.from(x.SURNAME), Buffer.from(y.SURNAME)) || i - j)
      .map(([, row]) => row);
    return (x: Row, y: Row) => {
      const list = sorted.filter((row) => !block || equal(row, x, block));
      return list.includes(x) && list.includes(y) && Math.abs(list.indexOf(x) - list.indexOf(y)) < window;
    };
  }

  test.each<[Keys, (x: Row, y: Row) => boolean]>([
    [{ Method: "" }, () => true],
    [{ Method: "Blocking", BKey: "LASTCODE" }, (x, y) => equal(x, y, "LASTCODE")],
    [
      { Method: "Blocking Union", BKey: "STREET, NUMCODE" },
      (x, y) => equal(x, y, "STREET") && equal(x, y, "NUMCODE"),
    ],
    [{ Method: "Sorted Neighborhood", SKey: "SURNAME", WSize: 4 }, inWindow(4)],
    [{ Method: "Nested Blocking", BKey: "STREET", SKey: "SURNAME", WSize: 3 }, inWindow(3, "STREET")],
    [
      { Method: "Multi-pass Blocking", BKey: "LASTCODE; Prefix2[SURNAME]" },
      (x, y) =>
        equal(x, y, "LASTCODE") || (x.SURNAME !== "" && x.SURNAME.slice(0, 2) === y.SURNAME.slice(0, 2)),
    ],
  ])("%o parts its pairs into matches and unmatches", (keys, inSpace) => {
    const result = run({ ...RULE, ...keys });
    const matches = where((x, y) => inSpace(x, y) && close(x, y, "SURNAME"));
    expect(matches.length).toBeGreaterThan(0);
    expect(result.pairs()).toEqual(matches);
    expect([...matches, ...result.pairs("unmatchtable")].sort()).toEqual(where(inSpace).sort());
  });

  test.each<Keys>([
    { Method: "SimHash", SKey: "SURNAME" },
    { Method: "Blocked SimHash", BKey: "STREET", SKey: "SURNAME", SHParam: "3,30,4,1" },
  ])("%o finds every pair of equal keys among few others", (keys) => {
    const result = run({ ...RULE, ...keys, Rule: "Equality[SURNAME]" });
    expect(result.pairs()).toEqual(
      where((x, y) => equal(x, y, "SURNAME") && (!keys.BKey || equal(x, y, "STREET"))),
    );
    expect(sum(result.table("contingency_table"), "frequency")).toBeLessThan(all.length / 5);
  });

  test("a file of pairs counts a repeated pair once", () => {
    const keys = { ...RULE, Rule: "Jaro[IDENTIFIER]>=0", Pairs: "p.txt" };
    expect(run(keys, { "p.txt": "key_dsa;key_dsb\n9;2\n1;30\n9;2\n" }).pairs()).toEqual([
      "1-30",
      dedup ? "2-9" : "9-2",
    ]);
  });

  test("Equality Match, alone and inside a search space", () => {
    const keys = { Model: "Equality Match", MVar: "NUMCODE,STREET" };
    const same = (x: Row, y: Row) => equal(x, y, "NUMCODE") && equal(x, y, "STREET");
    expect(run(keys).pairs()).toEqual(where(same));
    const near = inWindow(3);
    const sorted = run({ ...keys, Method: "Sorted Neighborhood", SKey: "SURNAME", WSize: 3 });
    expect(sorted.pairs()).toEqual(where((x, y) => same(x, y) && near(x, y)));
  });

  test.each([
    ["", [3, 2, 1]],
    ["1, 2.5, 7", [1, 2.5, 7]],
  ])("with Weights=%s a pair weighs as its best sub-rule", (Weights, weights) => {
    const Rule =
      "Equality[SURNAME] And Equality[NAME] Or jaro[surname] >= 0.8 and Equality[NUMCODE] OR Equality[LASTCODE]";
    const expected = all.flatMap(({ x, y, name }) => {
      const met = [
        equal(x, y, "SURNAME") && equal(x, y, "NAME"),
        close(x, y, "SURNAME") && equal(x, y, "NUMCODE"),
        equal(x, y, "LASTCODE"),
      ];
      return met.includes(true) ? `${name}:${Math.max(...weights.filter((_, i) => met[i]))}` : [];
    });
    const rows = run({ Model: "Rule Based", Rule, Weights }).table("matchtable");
    expect(rows.map((row) => `${row.key_dsa}-${row.key_dsb}:${row.r}`)).toEqual(expected);
  });

  // With m = 0.9, u = 0.1 and p = 0.1, the pairs that agree on 3, 2 and 1 variables have p_post 81/82, 1/2 and 1/82.
  const GIVEN = { ...EXAMPLE, Marginals: "m.txt", TU: 0.4, TM: 0.9 };
  const MARGINALS = { "m.txt": marginalsFile(["SURNAME", "NAME", "LASTCODE"], 0.9, 0.1, 0.1) };
  const agreements = (x: Row, y: Row) =>
    [close(x, y, "SURNAME"), close(x, y, "NAME"), equal(x, y, "LASTCODE")].filter(Boolean).length;

  test("thresholds part matches from possible matches, and the residuals are the records in no match", () => {
    const result = run({ ...GIVEN, Residuals: "Yes" }, MARGINALS);
    const matches = all.filter(({ x, y }) => agreements(x, y) === 3);
    expect(result.pairs()).toEqual(matches.map(({ name }) => name));
    expect(result.pairs("possiblematchtable")).toEqual(where((x, y) => agreements(x, y) === 2));
    expect(Number(result.table("matchtable")[0].p_post)).toBeCloseTo(81 / 82, 12);
    expect(recordsOf(result.file("Match.txt"))).toMatchObject(
      matches.flatMap(({ x, y, a, b }) => [
        { ...x, key: `${a + 1}` },
        { ...y, key: `${b + 1}` },
      ]),
    );
    const left = (rows: Row[], key: string) =>
      rows.flatMap((row, i) =>
        matches.some(({ x, y }) => x === row || y === row) ? [] : { [key]: `${i + 1}`, ...row },
      );
    expect(recordsOf(result.file("ResidualDSA.txt"))).toEqual(left(first, "key_dsa"));
    if (!dedup) expect(recordsOf(result.file("ResidualDSB.txt"))).toEqual(left(second, "key_dsb"));
  });

  test("Greedy takes the pairs from TU up by falling weight, and Optimal reaches at least its sum", () => {
    const used = new Set<string>();
    const expected = [3, 2].flatMap((count) =>
      all.filter(({ x, y, a, b }) => {
        const records = [`a${a}`, `${dedup ? "a" : "b"}${b}`];
        if (agreements(x, y) !== count || records.some((record) => used.has(record))) return false;
        return records.map((record) => used.add(record));
      }),
    );
    const [greedy, optimal] = ["Greedy", "Optimal"].map((method) =>
      run({ ...GIVEN, TM: 0.4, "1to1": method }, MARGINALS).table("matchtable"),
    );
    expect(greedy.map((row) => `${row.key_dsa}-${row.key_dsb}`).sort()).toEqual(
      expected.map(({ name }) => name).sort(),
    );
    expect(sum(optimal, "r")).toBeGreaterThanOrEqual(sum(greedy, "r") - 1e-6);
    expect(
      new Set(optimal.flatMap((row) => [row.key_dsa, dedup ? row.key_dsb : `b${row.key_dsb}`])).size,
    ).toBe(2 * optimal.length);
  });
});

test("all ten functions are read from MMet", () => {
  const cases = [
    ["Equality", "", "x", "x", "X"],
    ["NumericComparison", 0.9, "100", "91", "89"],
    ["3grams", 0.5, "JOHN", "JON", "JAN"],
    ["Dice", 0.8, "via roma", "roma via nuova", "via po"],
    ["Jaro", 0.9, "MARTHA", "MARHTA", "MARY"],
    ["JaroWinkler", 0.95, "MARTHA", "MARHTA", "MARY"],
    ["Levenshtein", 0.75, "JOHN", "JON", "JAN"],
    ["Soundex", 1, "ROBERT", "RUPERT", "RUBIN"],
    ["WindowEquality", 2, "1980", "1982", "1983"],
    ["Inclusion3Grams", 0.6, "JOHN", "JON", "JAN"],
  ];
  const names = cases.map((_, i) => `v${i}`);
  const [MMet, MThr, a, like, unlike] = cases[0].map((_, field) => cases.map((one) => one[field]).join());
  const files = {
    "a.txt": `${names}\n${a}`,
    "b.txt": `${names}\n${like}\n${unlike}`,
    "m.txt": marginalsFile(names, 0.9, 0.1, 0.1),
  };
  const run = batch(files, { Model: "Fellegi Sunter", MVar: names.join(), MMet, MThr, Marginals: "m.txt" });
  expect(run.table("contingency_table").map((row) => Object.values(row).join(""))).toEqual([
    "00000000001",
    "11111111111",
  ]);
});
