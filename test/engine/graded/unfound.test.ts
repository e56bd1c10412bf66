import { expect, test } from "vitest";
import { sequence } from "../../../src/engine/columns/arrays.ts";
import {
  matchesBeyond,
  shareKeyless,
  shareUnfound,
} from "../../../src/engine/graded/candidates/selection.ts";
import { linkageOf } from "./support.ts";

test("the matches of the farther neighbours dwindle evenly over the doublings of the rank", () => {
  // Ranks 6 to 10 hold 8, and there are ten doublings from 10 to 10,240, with 4 each on average.
  expect(matchesBeyond(8, 10, 10_240)).toBeCloseTo(40);
  // Ranks from 2 to 3 are 0.585 of a doubling, and from 3 to 48 are four.
  expect(matchesBeyond(1.17, 3, 48)).toBeCloseTo(4, 2);
  expect(matchesBeyond(0, 0, 10_240)).toBe(0);
  expect(matchesBeyond(8, 40, 30)).toBe(0);
});

test("where neighbours find all that the keys do, the matches beyond them count, up to Chao's estimate", () => {
  // Of 20 matches, 11 are found by neighbours alone and 9 by a key too. Chao's is 11 × 10 / 20 = 5.5, and Petersen's 0.
  const share = (beyond: number) =>
    shareUnfound({
      p: new Float64Array(20).fill(1),
      byKey: [sequence(9)],
      byNeighbours: sequence(20),
      beyond,
      keyless: 0,
    });
  expect([0, 5, 50].map(share)).toEqual([0, 5 / 25, 5.5 / 25.5]);
});

test("the pairs of a record that lacks a part of every key count as unfound, though no match shows them", () => {
  const a = ["anna 1970 rome", "bruno  rome", "carla  ", " 1973 rome"].map((row) => row.split(" "));
  const linkage = linkageOf(["name", "year", "town"], a, [a[0], a[2]]);
  const key = (...names: string[]) => ({
    parts: names.map((variable) => ({ feature: 0, key: { variable }, values: linkage.variable(variable) })),
    pairs: 1,
  });
  const keys = [key("name", "year"), key("name", "town")];
  // Two of four have a key in A, and one of two in B.
  const keyless = shareKeyless({ keys, rows: { a: sequence(4), b: sequence(2) } });
  expect(keyless).toBe(0.75);
  const byKey = [sequence(9), sequence(9)];
  expect(
    shareUnfound({ p: new Float64Array(9).fill(1), byKey, byNeighbours: sequence(0), beyond: 0, keyless }),
  ).toBe(0.75);
});
