import fc from "fast-check";
import { expect, test } from "vitest";
import { clusterRows } from "../../../src/engine/assign/clusters.ts";
import { findOneToOne } from "../../../src/engine/assign/registry.ts";
import { pickScored, type ScoredPairs } from "../../../src/engine/model/scored.ts";
import { applyReview, matchesOf, possibleOf, VERDICTS } from "../../../src/engine/review/apply-review.ts";
import { expectedCounts } from "../../../src/engine/review/error-rates.ts";
import { sampledPrecision, samplePairs, wilsonInterval } from "../../../src/engine/review/sample.ts";

const scored = (...rows: number[][]): ScoredPairs => ({
  a: Int32Array.from(rows, ([a]) => a),
  b: Int32Array.from(rows, ([, b]) => b),
  r: Float64Array.from(rows, ([, , p]) => p),
  p: Float64Array.from(rows, ([, , p]) => p),
});
const names = ({ a, b }: { a: Int32Array; b: Int32Array }) => Array.from(a, (row, i) => `${row}-${b[i]}`);
const none = { match: scored(), "non-match": scored(), unsure: scored() };
const thresholds = { unmatch: 0.6, match: 0.9 };
const cardinality = (a: boolean, b: boolean, deduplicate = false) => ({
  records: { a: 5, b: 5 },
  single: { a, b },
  deduplicate,
});

test.each([
  [true, true, ["0-0"]],
  [true, false, ["0-0", "1-0"]],
  [false, true, ["0-0", "0-1"]],
  [false, false, ["0-0", "0-1", "1-0"]],
])("an accepted pair displaces rivals on the single sides (A %s, B %s)", (a, b, expected) => {
  const afterReview = applyReview(
    scored([0, 1, 0.99], [1, 0, 0.99]),
    { ...none, match: scored([0, 0, 0.1]) },
    cardinality(a, b),
  );
  expect(names(matchesOf(afterReview, thresholds))).toEqual(expected);
});

test("in deduplication a record is the same on either side of a pair", () => {
  const afterReview = applyReview(
    scored([1, 2, 0.99]),
    { ...none, match: scored([0, 1, 0.1]) },
    cardinality(true, true, true),
  );
  expect(names(matchesOf(afterReview, thresholds))).toEqual(["0-1"]);
});

test("whatever is decided, the matches stay 1:1, obey the person, and are counted right", () => {
  const cell = fc.record({ p: fc.integer({ min: 1, max: 99 }), verdict: fc.integer({ min: 0, max: 11 }) });
  const property = fc.property(fc.array(cell, { minLength: 25, maxLength: 25 }), (cells) => {
    const where = (test: (cell: (typeof cells)[number]) => boolean) =>
      scored(...cells.flatMap((one, i) => (test(one) ? [[Math.floor(i / 5), i % 5, one.p / 100]] : [])));
    const [match, rejected, unsure] = VERDICTS.map((_, code) => where(({ verdict }) => verdict === code));
    const candidates = where(({ p }) => p >= 50);
    const links = pickScored(candidates, findOneToOne("Greedy").choose(candidates, candidates.r, false));
    const afterReview = applyReview(
      links,
      { match, "non-match": rejected, unsure },
      cardinality(true, true),
      candidates,
    );
    const [matches, possible] = [matchesOf(afterReview, thresholds), possibleOf(afterReview, thresholds)];
    expect([new Set(matches.a).size, new Set(matches.b).size]).toEqual([matches.a.length, matches.a.length]);
    for (const name of names(rejected)) expect([...names(matches), ...names(possible)]).not.toContain(name);
    for (const name of names(unsure)) expect(names(matches)).not.toContain(name);
    for (const name of names(matches)) expect([...names(links), ...names(match)]).toContain(name);
    names(match).forEach((name, i) => {
      const alone = match.a.every((a, j) => j === i || (a !== match.a[i] && match.b[j] !== match.b[i]));
      expect(names(alone ? matches : possible)).toContain(name);
    });
    const tally = expectedCounts(afterReview, thresholds);
    expect([tally.matches.pairs, tally.possible.pairs]).toEqual([matches.a.length, possible.a.length]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("an accepted pair joins two clusters that their average would keep apart", () => {
  const pairs = scored([0, 1, 1], [0, 2, 1], [1, 2, 1], [2, 3, 0.1]);
  expect([...clusterRows(4, pairs, pairs.p)]).toEqual([0, 0, 0, 3]);
  expect([...clusterRows(4, pairs, pairs.p, undefined, { together: scored([2, 3]) })]).toEqual([0, 0, 0, 0]);
});

// The roots of (k/n - p)^2 = 1.96^2 p (1 - p) / n.
test.each([
  [81, 263, 0.2553, 0.3662],
  [15, 148, 0.0624, 0.1605],
  [0, 20, 0, 0.1611],
  [1, 29, 0.0061, 0.1718],
])("the Wilson interval of %i in %i", (successes, trials, low, high) => {
  expect(wilsonInterval(successes, trials)).toEqual({
    low: expect.closeTo(low, 4),
    high: expect.closeTo(high, 4),
  });
});

test("precision stops at the first undecided pair, and unsure pairs widen its interval", () => {
  expect(sampledPrecision([undefined, "match"])).toBeUndefined();
  expect(sampledPrecision(["match", "unsure", undefined, "non-match"])).toEqual({
    reviewed: 2,
    unsure: 1,
    precision: 0.75,
    low: expect.closeTo(0.0945, 4),
    high: 1,
  });
});

test("a sample is spread evenly, and a larger one begins with it", () => {
  const pairs = scored(...Array.from({ length: 20_000 }, (_, i) => [i, i]));
  const large = samplePairs(pairs, 2000);
  expect(new Set(large.a).size).toBe(2000);
  expect(names(samplePairs(pairs, 100))).toEqual(names(large).slice(0, 100));
  // Each tenth should get 200, with a standard deviation of 13.
  for (let tenth = 0; tenth < 10; tenth++)
    expect(Math.abs(large.a.filter((row) => Math.floor(row / 2000) === tenth).length - 200)).toBeLessThan(45);
  expect(names(samplePairs(scored([1, 2]), 100))).toEqual(["1-2"]);
  expect(names(samplePairs(scored(), 100))).toEqual([]);
});
