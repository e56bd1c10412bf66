import fc from "fast-check";
import { expect, test } from "vitest";
import { compete } from "../../../src/engine/graded/competition.ts";

type Edge = [a: number, b: number, odds: number];

const run = (edges: Edge[], single = { a: true, b: true }) => {
  const pairs = { a: Int32Array.from(edges, ([a]) => a), b: Int32Array.from(edges, ([, b]) => b) };
  return [
    ...compete(
      pairs,
      Float64Array.from(edges, (edge) => edge[2]),
      single,
    ),
  ];
};

/** Sums over every set of pairs that respects the cardinality. */
function enumerate(edges: Edge[], single: { a: boolean; b: boolean }) {
  const sums = edges.map(() => 0);
  let total = 0;
  for (let set = 0; set < 1 << edges.length; set++) {
    const chosen = edges.filter((_, i) => (set >> i) & 1);
    const repeats = (side: 0 | 1) => new Set(chosen.map((edge) => edge[side])).size < chosen.length;
    if ((single.a && repeats(0)) || (single.b && repeats(1))) continue;
    const weight = chosen.reduce((product, edge) => product * edge[2], 1);
    total += weight;
    edges.forEach((_, i) => (sums[i] += (set >> i) & 1 ? weight : 0));
  }
  return sums.map((sum) => sum / total);
}

test("competition gives the probabilities of all matchings, summed one by one", () => {
  const edge = fc.tuple(
    fc.nat(4),
    fc.nat(4),
    fc.integer({ min: -8, max: 70 }).map((bits) => 2 ** bits),
  );
  const edges = fc.uniqueArray(edge, { selector: ([a, b]) => 10 * a + b, maxLength: 10 });
  fc.assert(
    fc.property(edges, fc.record({ a: fc.boolean(), b: fc.boolean() }), (given, single) => {
      const sorted = given.sort((x, y) => x[0] - y[0] || x[1] - y[1]);
      const expected = enumerate(sorted, single);
      run(sorted, single).forEach((p, i) => expect(p).toBeCloseTo(expected[i], 5));
    }),
    { seed: 1, numRuns: 400 },
  );
});

test("twins that differ by one bit of evidence stay in doubt", () => {
  const strong = 2 ** 60;
  // The straight pairing weighs twice the crossed one.
  const p = run([
    [0, 0, 2 * strong],
    [0, 1, strong],
    [1, 0, strong],
    [1, 1, strong],
  ]);
  [2 / 3, 1 / 3, 1 / 3, 2 / 3].forEach((expected, i) => expect(p[i]).toBeCloseTo(expected, 9));
});

test("in a group too large to sum over, no record's probabilities pass 1", () => {
  const edges = Array.from({ length: 400 }, (_, i): Edge => [
    Math.floor(i / 20),
    i % 20,
    2 ** ((i * 7) % 23),
  ]);
  const p = run(edges);
  for (const side of [0, 1]) {
    for (let record = 0; record < 20; record++) {
      expect(p.reduce((sum, one, i) => sum + (edges[i][side] === record ? one : 0), 0)).toBeLessThan(
        1 + 1e-9,
      );
    }
  }
});
