import { expect, test } from "vitest";
import { sequence } from "../../../src/engine/columns/arrays.ts";
import { matchesBeyond, shareUnfound } from "../../../src/engine/graded/candidates/selection.ts";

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
    });
  expect([0, 5, 50].map(share)).toEqual([0, 5 / 25, 5.5 / 25.5]);
});
