import fc from "fast-check";
import { expect, test } from "vitest";
import { bind, type Condition } from "../../../src/engine/compare/condition.ts";
import { comparePairs, pooledCounts } from "../../../src/engine/compare/contingency.ts";
import { PatternCounter } from "../../../src/engine/compare/pattern-counter.ts";
import { COMPARISONS } from "../../../src/engine/compare/registry.ts";
import { Random } from "../../../src/engine/random.ts";
import type { Layout } from "../../../src/engine/space/layout.ts";
import type { PairList } from "../../../src/engine/space/pair-list.ts";
import { visitAll } from "../../../src/engine/space/visit.ts";
import { singleThread } from "../../../src/engine/worker-pool.ts";
import { similarity } from "../../../src/index.ts";
import { withoutKernel } from "../../support/kernel.ts";
import {
  type Files,
  filesOf,
  isMissing,
  lay,
  linkageOf,
  NAMES,
  pairNames,
  pairsOf,
  threeThreads,
} from "../space/linkages.ts";

const WORDS = ["anna", "hanna", "ann", "anna maria", "Émile", "王", "12", "13"];
const FILES = filesOf(fc.constantFrom(...WORDS), 70);
const CONDITION = fc
  .record({
    variable: fc.constantFrom(...NAMES),
    metric: fc.constantFrom(...COMPARISONS.map(({ name }) => name)),
    threshold: fc.constantFrom(0, 0.5, 0.8, 1),
  })
  .map((c): Condition => ({
    ...c,
    threshold:
      c.metric === "Equality" ? 1 : c.metric === "WindowEquality" ? Math.round(c.threshold) : c.threshold,
  }));
const SETTINGS = {
  blockKey: ["z"],
  sortKey: ["y"],
  window: 5,
  passes: NAMES.map((variable) => [{ variable }]),
};
const METHODS = ["Cross Product", "Blocking", "Multi-pass Blocking", "Sorted Neighborhood"];

function plainPatterns({ a, b = a }: Files, conditions: Condition[]) {
  const agreement = conditions.map(({ metric, threshold }) => {
    const least = metric === "WindowEquality" ? 1 : threshold - 1e-9;
    return WORDS.map((x) => WORDS.map((y) => Number(similarity(metric, x, y, threshold) >= least)));
  });
  return (rowA: number, rowB: number) =>
    conditions.reduce((pattern, { variable }, i) => {
      const x = a[rowA][NAMES.indexOf(variable)];
      const y = b[rowB][NAMES.indexOf(variable)];
      return (
        2 * pattern + (isMissing(x) || isMissing(y) ? 0 : agreement[i][WORDS.indexOf(x)][WORDS.indexOf(y)])
      );
    }, 0);
}

function plainCounts(layout: Layout, patternOf: (a: number, b: number) => number) {
  const counts = new Map<number, Map<number, number>>();
  visitAll(layout, {
    pair(a, b, group) {
      if (!counts.has(group)) counts.set(group, new Map());
      const [patterns, pattern] = [counts.get(group)!, patternOf(a, b)];
      patterns.set(pattern, (patterns.get(pattern) ?? 0) + 1);
    },
  });
  return counts;
}

const keptNames = (kept: Map<number, PairList>) =>
  [...kept].flatMap(([pattern, { a, b }]) => Array.from(a, (row, i) => `${pattern}:${row}-${b[i]}`)).sort();

const PATHS = METHODS.flatMap((method) => [
  [method, "with"],
  [method, "without"],
]);

test.each(PATHS)(
  "%s, %s the kernel: counts and kept pairs equal comparing pair by pair",
  async (method, path) => {
    if (path === "without") withoutKernel();
    const conditions = fc.oneof(
      fc.array(CONDITION, { minLength: 1, maxLength: 4 }),
      fc.array(CONDITION, { minLength: 30, maxLength: 30 }),
    );
    const property = fc.asyncProperty(FILES, conditions, async (files, conditions) => {
      const { layout } = await lay(method, files, SETTINGS);
      const patternOf = plainPatterns(files, conditions);
      const pairs = pairsOf(layout).map((pair) => ({ ...pair, pattern: patternOf(pair.a, pair.b) }));
      const names = (some: typeof pairs) => some.map(({ pattern, a, b }) => `${pattern}:${a}-${b}`).sort();
      const comparing = { layout, conditions: bind(linkageOf(files), conditions) };
      const { counts, kept } = await comparePairs(comparing, singleThread);
      expect(counts).toEqual(plainCounts(layout, patternOf));
      expect(keptNames(kept)).toEqual(names(pairs));

      const wants = (group: number, pattern: number) => (group + pattern) % 3 === 1;
      const wanted = new Map(
        [...counts].map(([group, patterns]) => [
          group,
          new Set([...patterns.keys()].filter((pattern) => wants(group, pattern))),
        ]),
      );
      const second = await comparePairs({ ...comparing, wanted }, threeThreads);
      expect(second.counts).toEqual(counts);
      expect(keptNames(second.kept)).toEqual(
        names(pairs.filter(({ group, pattern }) => wants(group, pattern))),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 30, endOnFailure: true });
  },
);

const random = new Random(1);
const rows = (count: number) =>
  Array.from({ length: count }, () => [
    random.pick([...WORDS, ""]),
    random.pick(WORDS),
    random.chance(0.9) ? "12" : "13",
  ]);

test.each([
  ["Cross Product", { a: rows(1030), b: rows(4130) }],
  ["Cross Product", { a: rows(4200) }],
  ["Multi-pass Blocking", { a: rows(2500) }],
])("%s over several tiles keeps rare patterns whole and drops common ones", async (method, files) => {
  const conditions = [
    { variable: "x", metric: "Jaro", threshold: 0.95 },
    { variable: "y", metric: "Equality", threshold: 1 },
  ];
  const { layout } = await lay(method, files, SETTINGS);
  const patternOf = plainPatterns(files, conditions);
  const { counts, kept } = await comparePairs(
    { layout, conditions: bind(linkageOf(files), conditions) },
    threeThreads,
  );
  expect(counts).toEqual(plainCounts(layout, patternOf));
  expect([kept.has(0), kept.has(3)]).toEqual([false, true]);
  for (const [pattern, { a, b }] of kept) {
    expect(a.every((row, i) => patternOf(row, b[i]) === pattern)).toBe(true);
    expect(new Set(a.map((row, i) => row * 5000 + b[i])).size).toBe(
      pooledCounts(counts.values()).get(pattern),
    );
  }
});

test("a tile whose pairs have thousands of patterns keeps each pair under its own", async () => {
  const random = new Random(2);
  const rows = (count: number) =>
    Array.from({ length: count }, () => NAMES.map(() => random.pick(["12", "13"])));
  const sets = Array.from({ length: 5 }, () => ({ a: rows(60), b: rows(500) }));
  const equal = NAMES.map((variable) => ({ variable, metric: "Equality", threshold: 1 }));
  const conditions = sets.flatMap((files) => bind(linkageOf(files), equal));
  const { layout } = await lay("Cross Product", sets[0]);
  const inSets = sets.map((files) => plainPatterns(files, equal));
  const patternOf = (a: number, b: number) => inSets.reduce((pattern, of) => 8 * pattern + of(a, b), 0);

  const { counts, kept } = await comparePairs({ layout, conditions }, singleThread);
  expect(kept.size).toBeGreaterThan(10_000);
  expect(counts).toEqual(plainCounts(layout, patternOf));
  const expected = pairsOf(layout).map(({ a, b }) => `${patternOf(a, b)}:${a}-${b}`);
  expect(keptNames(kept)).toEqual(expected.sort());
});

test("a counter counts past 2^32", () => {
  const counter = new PatternCounter(0);
  for (let i = 0; i < 5; i++) counter.wants(0, 1, 2 ** 31 - 1);
  expect(counter.finish().counts.get(0)!.get(1)).toBe(10_737_418_235);
});

test("a counter of many patterns drops the commonest, and keeps the rest whole", () => {
  const counter = new PatternCounter(0);
  const sizes = [190_000, 180_000, 170_000, 160_000, 150_000, 10];
  sizes.forEach((size, pattern) => {
    for (let i = 0; i < size; i++) if (counter.wants(0, pattern, 1)) counter.take(pattern, i);
  });
  const { kept, dropped } = counter.finish();
  expect(dropped).toEqual([0, 1]);
  expect([...kept.values()].map(({ a }) => a.length)).toEqual(sizes.slice(2));
});

test("swapping the files mirrors the kept pairs", async () => {
  const [a, b] = [rows(40), rows(50)];
  const agreeing = async (files: Files) => {
    const conditions = bind(linkageOf(files), [{ variable: "x", metric: "JaroWinkler", threshold: 0.85 }]);
    return (
      await comparePairs({ layout: (await lay("Cross Product", files)).layout, conditions }, singleThread)
    ).kept.get(1)!;
  };
  const listed = (a: Int32Array, b: Int32Array) =>
    pairNames(Array.from(a, (row, i) => ({ a: row, b: b[i] })));
  const [straight, swapped] = [await agreeing({ a, b }), await agreeing({ a: b, b: a })];
  expect(listed(swapped.b, swapped.a)).toEqual(listed(straight.a, straight.b));
});

test("listed pairs of a large file, which wait in several batches, get the patterns that they have one by one", async () => {
  const random = new Random(6);
  const rows = (count: number) =>
    Array.from({ length: count }, () => NAMES.map(() => random.pick([...WORDS, ""])));
  const files = { a: rows(100), b: rows(70_000) };
  const conditions: Condition[] = [
    { variable: NAMES[0], metric: "JaroWinkler", threshold: 0.8 },
    { variable: NAMES[1], metric: "Equality", threshold: 1 },
  ];
  const [a, b] = [100, 70_000].map((limit) =>
    Int32Array.from({ length: 150_000 }, () => random.below(limit)),
  );
  const layout: Layout = { kind: "list", deduplicate: false, a, b };
  const patternOf = plainPatterns(files, conditions);
  const { counts, kept } = await comparePairs(
    { layout, conditions: bind(linkageOf(files), conditions) },
    singleThread,
  );
  expect(counts).toEqual(plainCounts(layout, patternOf));
  expect(keptNames(kept)).toEqual(Array.from(a, (row, i) => `${patternOf(row, b[i])}:${row}-${b[i]}`).sort());
});
