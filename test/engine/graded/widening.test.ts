import { expect, test } from "vitest";
import { sequence } from "../../../src/engine/columns/arrays.ts";
import { enlargement, widened } from "../../../src/engine/graded/candidates/widening.ts";

/** A search in which each record has `count` neighbours, and so many of its neighbour pairs are matches. */
const search = (count: number, pairs: number, matches: number, allPairs = 1e6) => ({
  sample: {
    neighbours: { variables: [], count },
    keys: [],
    near: { a: sequence(pairs), b: sequence(pairs) },
    allPairs,
  },
  captures: {
    p: new Float64Array(matches).fill(1),
    byKey: [],
    byNeighbours: sequence(matches),
    beyond: 0,
    keyless: 0,
  },
});

test("the first search is widened if over 15% of the neighbours are matches", () => {
  expect(widened(search(10, 10_000, 1600), undefined, 1000)).toBe(40);
  expect(widened(search(10, 10_000, 1400), undefined, 1000)).toBe(10);
});

test("a later one is widened by the matches among the neighbours that it added", () => {
  // A fifth of all 40,000 are matches, but only 1% of the added 30,000.
  expect(widened(search(40, 40_000, 8300), search(10, 10_000, 8000), 1000)).toBe(40);
  // An eighth of all are, and 10% of the added ones.
  expect(widened(search(40, 40_000, 5000), search(10, 10_000, 2000), 1000)).toBe(160);
  // The same on a sample of half the pairs.
  expect(widened(search(40, 20_000, 2500, 5e5), search(10, 10_000, 2000), 1000)).toBe(160);
});

test("the search stays within two million pairs, and within what a project can record", () => {
  expect(widened(search(10, 10_000, 9000), undefined, 80_000)).toBe(25);
  expect(widened(search(10, 10_000, 9000), undefined, 150_000)).toBe(10);
  expect(widened(search(640, 400_000, 390_000), search(160, 100_000, 99_000), 1200)).toBe(640);
});

test("where the keys fail, a file of millions gets fewer neighbours, and one beyond ten million none", () => {
  const counts = [300_000, 1e6, 2e6, 1e7, 1.1e7].map((records) =>
    widened(search(0, 0, 0), undefined, records),
  );
  expect(counts).toEqual([10, 10, 5, 3, 0]);
});

test("a sample with few matches grows to hold a thousand, within two million pairs on seven variables", () => {
  const pairs = { a: sequence(100_000), b: sequence(100_000) };
  const sample = { pairs, countA: 500_000, countB: 10_000, allPairs: 5e9 };
  const records = [0, 20, 100, 500, 501].map((matches) => enlargement(sample, matches, 7, 2.5e11));
  expect(records).toEqual([200_000, 200_000, 100_000, 20_000, undefined]);
  // This one has more than half of all pairs already.
  expect(enlargement(sample, 20, 7, 9e9)).toBeUndefined();
});
