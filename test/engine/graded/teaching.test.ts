import { expect, test } from "vitest";
import { clusterRows } from "../../../src/engine/assign/clusters.ts";
import { bitsAt, correctionTerms, fitCorrection } from "../../../src/engine/graded/teaching/correction.ts";
import { rescored } from "../../../src/engine/graded/teaching/lesson.ts";
import type { Pool } from "../../../src/engine/graded/teaching/pool.ts";
import { chooseQuestions } from "../../../src/engine/graded/teaching/questions.ts";

/** Pairs with a constant and one further term, which has the centre 3 and the unit 2. */
function poolOf(pairs: [logOdds: number, term: number][]): Pool {
  const rows = Int32Array.from(pairs.keys());
  return {
    pairs: { a: rows, b: rows },
    places: rows,
    single: { a: false, b: false },
    ownOdds: Float64Array.from(pairs, ([logOdds]) => Math.exp(logOdds)),
    logOdds: Float64Array.from(pairs, ([logOdds]) => logOdds),
    terms: [
      { variable: "", name: "constant", ridge: 1, unit: 1, centre: 0 },
      { variable: "x", name: "weight", ridge: 1, unit: 2, centre: 3 },
    ],
    values: Float32Array.from(pairs.flatMap(([, term]) => [1, (term - 3) / 2])),
  };
}

test("the correction has the greatest penalised likelihood, by a search of its one coefficient", () => {
  const pool = poolOf([
    [0, 3],
    [1, 3],
    [-2, 3],
    [0, 3],
  ]);
  const answers = [true, true, true, false].map((match, index) => ({ index, match }));
  const likelihood = (beta: number) =>
    answers.reduce(
      (sum, { index, match }) => {
        const said = 0.02 + 0.96 / (1 + Math.exp(-0.4 * pool.logOdds[index] - beta));
        return sum + Math.log(match ? said : 1 - said);
      },
      -(beta ** 2) / 2,
    );
  const best = Array.from({ length: 2000 }, (_, i) => i / 1000).reduce((x, y) =>
    likelihood(y) > likelihood(x) ? y : x,
  );
  const correction = fitCorrection(pool, answers);
  expect(correction.coefficients[0]).toBeCloseTo(best, 2);
  expect(bitsAt(pool, correction, 0)).toBeCloseTo(((4 / 44) * best) / 0.4 / Math.LN2, 2);
});

test("the table of terms gives each pair's correction, and no answer gives none", () => {
  const pool = poolOf([
    [0, 7],
    [0, -1],
    [0, 4],
  ]);
  const correction = fitCorrection(pool, [
    { index: 0, match: true },
    { index: 1, match: false },
  ]);
  const [constant, slope] = correctionTerms(pool, correction);
  expect(slope.bits).toBeGreaterThan(0);
  expect(constant.bits + 4 * slope.bits).toBeCloseTo(bitsAt(pool, correction, 2), 6);
  expect(bitsAt(pool, fitCorrection(pool, []), 0)).toBeCloseTo(0, 12);
});

test("the questions are in doubt, and unlike each other", () => {
  const pool = poolOf([
    [30, 9],
    [0, 7],
    [0.1, 7],
    [0.5, -1],
  ]);
  const asked = new Set<number>();
  const askable = { allows: (a: number) => !asked.has(a), note: (a: number) => void asked.add(a) };
  expect(chooseQuestions(pool, fitCorrection(pool, []), askable, 9)).toEqual([1, 3, 2, 0]);
});

test("a rejected pair gives its record up to its rival", () => {
  const pairs = { a: Int32Array.of(0, 0), b: Int32Array.of(0, 1) };
  const p = (known: [number, boolean][]) => [
    ...rescored(pairs, Float64Array.of(9, 9), 0, { a: true, b: true }, new Map(known)).p,
  ];
  expect(p([])).toEqual([0.473684, 0.473684]);
  expect(p([[0, false]])[1]).toBe(0.9);
  expect(p([[0, true]])[1]).toBe(0);
});

test("records with different labels share no cluster, even through one with none", () => {
  const pairs = { a: Int32Array.of(0, 1), b: Int32Array.of(1, 2) };
  const clusters = (...labels: Int32Array[]) => [
    ...clusterRows(3, pairs, Float64Array.of(0.9, 1), 0.25, { labels }),
  ];
  expect(clusters()).toEqual([0, 0, 0]);
  expect(clusters(Int32Array.of(5, -1, 6))).toEqual([0, 1, 1]);
});
