import { describe, expect, test } from "vitest";
import { drawSample } from "../../../src/engine/audit/draw.ts";
import { auditEstimates, wrongPairs } from "../../../src/engine/audit/estimate.ts";
import { linkRates } from "../../../src/engine/audit/link-rates.ts";
import { populationInterval } from "../../../src/engine/audit/population.ts";
import { type Stratum, strataOf } from "../../../src/engine/audit/strata.ts";
import { columnOf } from "../../../src/engine/columns/dataset.ts";
import { Random } from "../../../src/engine/random.ts";

const UNCHANGED = { removed: 0, added: 0, removedUnseen: 0, addedUnseen: 0 };

describe("the wrong pairs", () => {
  test("are each stratum's size times the share found, and exact where all are answered", () => {
    const tallies = [
      { linked: true, size: 1000, answered: 50, wrong: 2, unsure: 0 },
      { linked: true, size: 10, answered: 10, wrong: 3, unsure: 0 },
    ];
    expect(wrongPairs(tallies).estimate).toBeCloseTo(40 + 3, 9);
    expect(wrongPairs(tallies.slice(1))).toEqual({ estimate: 3, low: 3, high: 3 });
  });

  test("have Poisson's upper limit where none is found", () => {
    // Each answer stands for 99 other pairs, and a count of 0 has the limit -ln(0.025).
    const { low, high } = wrongPairs([{ linked: true, size: 10_000, answered: 100, wrong: 0, unsure: 0 }]);
    expect(low).toBe(0);
    expect(high / (99 * -Math.log(0.025))).toBeCloseTo(1, 1.5);
  });

  test("count an unsure one as half, as right and as wrong", () => {
    expect(wrongPairs([{ linked: true, size: 10, answered: 10, wrong: 1, unsure: 2 }])).toEqual({
      estimate: 2,
      low: 1,
      high: 3,
    });
  });
});

test("precision and recall are of the result as its answers leave it", () => {
  // 100 links with 10 false, and 30 pairs missed. The answers removed the 10, and added 3.
  const tallies = [
    { linked: true, size: 100, answered: 100, wrong: 10, unsure: 0 },
    { linked: false, size: 200, answered: 20, wrong: 3, unsure: 0 },
  ];
  const { precision, recall } = auditEstimates(
    tallies,
    { ...UNCHANGED, links: 93, removed: 10, added: 3 },
    0,
  );
  expect(precision).toEqual({ estimate: 1, low: 1, high: 1 });
  expect(recall.estimate).toBeCloseTo(93 / 120, 9);
});

test("the upper limits allow that every pair that followed an answer was right", () => {
  // One answer split a cluster and took 40 more links with it, and another joined two and brought 20.
  const tallies = [
    { linked: true, size: 141, answered: 100, wrong: 1, unsure: 0 },
    { linked: false, size: 60, answered: 20, wrong: 1, unsure: 0 },
  ];
  const changes = { links: 121, removed: 41, removedUnseen: 40, added: 21, addedUnseen: 20 };
  const { precision, recall } = auditEstimates(tallies, changes, 0);
  // Only 1.41 links were false, so 39.59 of those removed were true, and a tenth of the other 0.41 are taken to be.
  // That leaves 0.041 false links, and a tenth of the 20.
  expect(precision.estimate).toBeCloseTo((121 - 2.041) / 121, 9);
  expect(recall.estimate).toBeCloseTo((121 - 2.041) / (121 - 2.041 + 39.631), 9);
  expect([precision.high, recall.high]).toEqual([1, 1]);
});

test("a tenth of the links that a split took are true pairs lost, where enough links were false", () => {
  // 100 of 1,000 links were false. 41 went, 4 of them true, which leaves 63 false among 959.
  const tallies = [{ linked: true, size: 1000, answered: 10, wrong: 1, unsure: 0 }];
  const changes = { ...UNCHANGED, links: 959, removed: 41, removedUnseen: 40 };
  const { precision, recall } = auditEstimates(tallies, changes, 0);
  expect(precision.estimate).toBeCloseTo(896 / 959, 9);
  expect(recall.estimate).toBeCloseTo(896 / 900, 9);
});

test("a large split does not hide the false links that may be left", () => {
  // 5 of 100 were false, which allows 11% of 10,000 (Clopper and Pearson). The split may have taken just the 500 seen.
  const tallies = [{ linked: true, size: 10_000, answered: 100, wrong: 5, unsure: 0 }];
  const changes = { ...UNCHANGED, links: 7000, removed: 3000, removedUnseen: 2995 };
  expect(auditEstimates(tallies, changes, 0).precision.low).toBeLessThan(1 - (1100 - 500) / 7000);
});

test("the population has Chapman's estimate, and Seber's interval if the true pairs are known", () => {
  // 101 · 81 / 41 - 1 = 198.5, with variance 101 · 81 · 60 · 40 / (41² · 42) = 278.1.
  expect(populationInterval(100, 80, { estimate: 40, low: 40, high: 40 })).toEqual({
    estimate: 199,
    low: 166,
    high: 231,
  });
  // With 30 true pairs it would be 262.9, which is 64.4 more: √(64.4² + 32.7²) = 72.2.
  expect(populationInterval(100, 80, { estimate: 40, low: 30, high: 40 }).high).toBe(271);
});

const stratum = (first: number, size: number, error: number, linked = true): Stratum => ({
  name: String(first),
  linked,
  size,
  error,
  visit(pair) {
    for (let row = first; row < first + size; row++) pair(row, row);
  },
});

describe("a sample", () => {
  const strata = [stratum(0, 3000, 0.1), stratum(3000, 600, 0.5), stratum(3600, 3, 0.5)];

  test("is shared out by size times standard deviation, with two for each stratum at least", () => {
    // 3000 · 0.3 against 600 · 0.5.
    const sample = drawSample(strata, 122, 1);
    expect(strata.map((one) => sample.filter((drawn) => drawn.stratum === one).length)).toEqual([90, 30, 2]);
  });

  test("begins with any smaller one, and differs by seed", () => {
    expect(drawSample(strata, 200, 1).slice(0, 50)).toEqual(drawSample(strata, 50, 1));
    expect(drawSample(strata, 50, 2)).not.toEqual(drawSample(strata, 50, 1));
  });

  test("gives intervals that hold the truth, and estimates that are right on average", () => {
    const random = new Random(4);
    const all = [stratum(0, 8000, 0.03), stratum(8000, 2000, 0.1), stratum(10_000, 4000, 0.1, false)];
    const isWrong = Array.from({ length: 14_000 }, (_, row) =>
      random.chance(row < 8000 ? 0.01 : row < 10_000 ? 0.3 : 0.15),
    );
    const wrongIn = (from: number, to: number) => isWrong.slice(from, to).filter(Boolean).length;
    const right = 10_000 - wrongIn(0, 10_000);
    const truth = { precision: right / 10_000, recall: right / (right + wrongIn(10_000, 14_000)) };
    const runs = Array.from({ length: 200 }, (_, seed) => {
      const sample = drawSample(all, 200, seed);
      const tallies = all.map((one) => {
        const own = sample.filter((drawn) => drawn.stratum === one);
        return { ...one, answered: own.length, wrong: own.filter(({ a }) => isWrong[a]).length, unsure: 0 };
      });
      return auditEstimates(tallies, { ...UNCHANGED, links: 10_000 }, 0);
    });
    for (const rate of ["precision", "recall"] as const) {
      expect(
        runs.filter((run) => run[rate].low <= truth[rate] && truth[rate] <= run[rate].high).length,
      ).toBeGreaterThanOrEqual(188);
      expect(runs.reduce((sum, run) => sum + run[rate].estimate, 0) / 200).toBeCloseTo(truth[rate], 2);
    }
  });
});

test("in deduplication, the strata hold every pair within a cluster, and between two that were nearly joined", () => {
  const scored = (...pairs: number[][]) => ({
    a: Int32Array.from(pairs, ([a]) => a),
    b: Int32Array.from(pairs, ([, b]) => b),
    p: Float64Array.from(pairs, ([, , p]) => p),
    r: new Float64Array(pairs.length).fill(1),
  });
  const strata = strataOf({
    matches: scored([0, 1, 0.9], [1, 2, 0.9]),
    clusters: Int32Array.of(0, 0, 0, 3, 4),
    candidates: scored([0, 1, 0.9], [1, 2, 0.9], [2, 3, 0.45]),
    neighbours: { a: Int32Array.of(2, 3), b: Int32Array.of(3, 4), score: Float64Array.of(0.5, 0.2) },
    scale: 1,
  });
  const pairsOf = ({ name, size, visit }: Stratum) => {
    const pairs: string[] = [];
    visit((a, b) => pairs.push(`${a}${b}`));
    return [name, size, pairs.join()];
  };
  expect(strata.map(pairsOf)).toEqual([
    ["strong links", 3, "01,02,12"],
    ["likely non-links", 3, "03,13,23"],
    ["near neighbours", 1, "34"],
  ]);
});

test("link rates are by value, by decade for many dates, and by decile for many numbers", () => {
  const rates = (values: string[]) =>
    linkRates(
      columnOf("x", values),
      ["NA"],
      Uint8Array.from(values, (_, row) => row % 2),
    ).map(({ value, linked, records }) => `${value} ${linked}/${records}`);
  expect(rates(["M", "F", "NA", "F", "M", "M"])).toEqual(["F 2/2", "M 1/3", " 0/1"]);
  expect(rates(Array.from({ length: 30 }, (_, i) => `25/03/${1965 + i}`))).toEqual([
    "1960s 2/5",
    "1970s 5/10",
    "1980s 5/10",
    "1990s 3/5",
  ]);
  expect(rates(Array.from({ length: 40 }, (_, i) => String(i))).slice(0, 3)).toEqual([
    "0 to 3 2/4",
    "4 to 7 2/4",
    "8 to 11 2/4",
  ]);
});
