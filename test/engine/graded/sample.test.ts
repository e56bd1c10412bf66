import { expect, test } from "vitest";
import { sequence } from "../../../src/engine/columns/arrays.ts";
import { narrowestWithin } from "../../../src/engine/graded/candidates/keys.ts";
import { thinned } from "../../../src/engine/graded/candidates/thinning.ts";
import { featureOf } from "../../../src/engine/graded/columns/features.ts";
import { equalPairs } from "../../../src/engine/graded/fit/random-tables.ts";
import { mix } from "../../../src/engine/random.ts";
import type { PairList } from "../../../src/engine/space/pair-list.ts";
import { variableOf } from "./support.ts";

test("the widest keys give way to the budget, but three stay", () => {
  const keys = [50, 10, 40, 20, 30].map((pairs) => ({ parts: [], pairs }));
  const within = (budget: number) => narrowestWithin(keys, budget).map(({ pairs }) => pairs);
  expect(within(150)).toEqual([50, 10, 40, 20, 30]);
  expect(within(149)).toEqual([10, 40, 20, 30]);
  expect(within(5)).toEqual([10, 20, 30]);
});

const pairNames = ({ a, b }: PairList) => Array.from(a, (row, i) => `${row}-${b[i]}`);

const RECORDS = 400;
const hashesOf = (recordAt: (row: number) => number) => {
  const a = Int32Array.from({ length: RECORDS }, (_, row) => mix(recordAt(row) + 1));
  return { a, b: a };
};

/** The pairs of one file whose rows lie at most so far apart. */
function within(distance: number) {
  const pairs = [];
  for (let a = 0; a < RECORDS; a++)
    for (let b = a + 1; b <= a + distance && b < RECORDS; b++) pairs.push([a, b]);
  return { a: Int32Array.from(pairs, ([a]) => a), b: Int32Array.from(pairs, ([, b]) => b) };
}

// 400 × 399 / 2 pairs in all. Of those, 100 × 400 − 5050 are candidates, and 20 × 400 − 210 neighbours.
const sample = { pairs: within(100), near: within(20), allPairs: 79_800 };
const hashes = hashesOf((row) => row);

test("thinning keeps one share of the candidates, of the neighbours and of all pairs", () => {
  const { pairs, near, allPairs } = thinned(sample, 34_950 / 5, hashes);
  expect(allPairs).toBeCloseTo(79_800 / 5);
  // Three binomial standard errors.
  expect(Math.abs(pairs.a.length - 34_950 / 5)).toBeLessThan(225);
  expect(Math.abs(near.a.length - 7790 / 5)).toBeLessThan(106);
  const isNear = new Set(pairNames(sample.near));
  expect(pairNames(pairs).filter((pair) => isNear.has(pair))).toEqual(pairNames(near));
});

test("a sample that is small enough stays whole", () => {
  expect(thinned(sample, 34_950, hashes)).toEqual(sample);
});

test("the same pairs of records are drawn when the rows are reversed", () => {
  const mirrored = (row: number) => RECORDS - 1 - row;
  const { a, b } = thinned(sample, 5000, hashesOf(mirrored)).pairs;
  expect(pairNames({ a: b.map(mirrored), b: a.map(mirrored) }).sort()).toEqual(
    pairNames(thinned(sample, 5000, hashes).pairs).sort(),
  );
});

test("the pairs that are equal on a variable are drawn among as many rows as give about 60,000", () => {
  const names = ["anna", "bruno", "carla", "dario", "elena", ""];
  const values = Array.from({ length: 6000 }, (_, row) => names[row % 6]);
  const { a, b } = equalPairs(featureOf(variableOf(values), "name"), {
    a: sequence(6000),
    b: sequence(6000),
  });
  // 5 pairs in 36 are equal, so it takes 658 rows. Four names are 110 times among them, and one is 109 times.
  expect(a.length).toBe(4 * 110 ** 2 + 109 ** 2);
  expect(a.every((row, i) => values[row] !== "" && values[row] === values[b[i]])).toBe(true);
});
