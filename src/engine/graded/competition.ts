import { type Component, componentsOf } from "../assign/components.ts";
import { graphOf } from "../assign/graph.ts";
import { gatherFloats, indexesWhere, sharedFloats, unmarked } from "../columns/arrays.ts";
import { countCodes, groupRows } from "../columns/key.ts";
import { limitOf, type PairList, pickPairs, renumbered } from "../space/pair-list.ts";
import { Beliefs } from "./belief.ts";
import { COMPETITION } from "./constants.ts";
import type { Cardinality } from "./parameters.ts";

/** The probability of each pair, given its odds alone and that a record of a `single` file has one match at most. */
export function compete(pairs: PairList, odds: Float64Array, single: Cardinality): Float64Array {
  const p = sharedFloats(odds.length);
  for (let i = 0; i < p.length; i++) p[i] = odds[i] / (1 + odds[i]);
  if (!single.a && !single.b) return p;
  const [inA, inB] = [pairs.a, pairs.b].map((rows) => countCodes(rows, limitOf(rows)));
  const alone = new Uint8Array(p.length);
  for (let i = 0; i < p.length; i++) alone[i] = Number(inA[pairs.a[i]] + inB[pairs.b[i]] === 2);
  const rivals = unmarked(alone);
  const settled = amongRivals(renumbered(pickPairs(pairs, rivals)), gatherFloats(odds, rivals), single);
  for (let i = 0; i < rivals.length; i++) p[rivals[i]] = settled[i];
  return p;
}

function amongRivals(pairs: PairList, odds: Float64Array, single: Cardinality): Float64Array {
  const beliefs = new Beliefs(pairs, single);
  beliefs.sweep(odds);
  if (!single.a || !single.b) return beliefs.posteriors(odds, new Float64Array(odds.length));

  // After one sweep from "all free", freeA is an upper bound; the same from the other side gives one for freeB.
  const mirrored = new Beliefs({ a: pairs.b, b: pairs.a }, single);
  mirrored.sweep(odds);
  const live = indexesWhere(
    odds.length,
    (i) => odds[i] * Math.min(beliefs.freeA[i], mirrored.freeA[i]) > COMPETITION.negligible,
  );
  const p = new Float64Array(odds.length);
  settle(pickPairs(pairs, live), gatherFloats(odds, live)).forEach(
    (probability, i) => (p[live[i]] = probability),
  );
  return p;
}

/** Belief propagation is exact on trees. On a cycle it is too sure of itself, and would toss a coin between twins. */
function settle(pairs: PairList, odds: Float64Array): Float64Array {
  const beliefs = new Beliefs(pairs, { a: true, b: true });
  const graph = graphOf(pairs, odds, false);
  for (let sweep = 0; sweep < COMPETITION.sweeps; sweep++) beliefs.sweep(odds);
  const p = beliefs.posteriors(odds, new Float64Array(odds.length));
  const degrees = new Int32Array(graph.size);
  for (const records of [graph.a, graph.b]) for (let i = 0; i < records.length; i++) degrees[records[i]]++;
  const linked = indexesWhere(odds.length, (i) => degrees[graph.a[i]] + degrees[graph.b[i]] > 2);
  for (const component of componentsOf(graph, linked)) {
    const exact = component.pairs.length >= component.size ? exactPosteriors(component) : undefined;
    exact?.forEach((probability, i) => (p[component.pairs[i]] = probability));
  }
  return p;
}

/** Sums over all matchings by a forward and a backward pass over the subsets of the smaller side. */
function exactPosteriors({ a, b, weights, size }: Omit<Component, "pairs">): Float64Array | undefined {
  const [many, few] = new Set(a).size >= new Set(b).size ? [a, b] : [b, a];
  const bits = new Map([...new Set(few)].map((record, i) => [record, 1 << i]));
  if (bits.size > COMPETITION.mostExact || size > COMPETITION.largestExact) return undefined;
  const { rows, starts } = groupRows(many, size);
  const records = [...new Set(many)].map((record) => [...rows.subarray(starts[record], starts[record + 1])]);
  const bitOf = Int32Array.from(few, (record) => bits.get(record) ?? 0);
  const full = (1 << bits.size) - 1;
  /** For each subset of the smaller side, the weight of the matchings that take just those; scaled to stay finite. */
  const extend = (sums: Float64Array, own: number[]): Float64Array => {
    const next = sums.slice();
    for (const pair of own) {
      for (let taken = 0; taken <= full; taken++) {
        if (!(taken & bitOf[pair])) next[taken | bitOf[pair]] += sums[taken] * weights[pair];
      }
    }
    const largest = next.reduce((most, sum) => Math.max(most, sum));
    return next.map((sum) => sum / largest);
  };
  // Backward, a subset stands for all that lie within it.
  const after: Float64Array[] = [new Float64Array(full + 1).fill(1)];
  for (const own of records.slice(1).reverse()) after.unshift(extend(after[0], own));
  const p = new Float64Array(weights.length);
  let before: Float64Array = new Float64Array(full + 1).fill(1, 0, 1);
  records.forEach((own, i) => {
    const weightWith = (bit: number): number =>
      before.reduce(
        (sum, weight, taken) => (taken & bit ? sum : sum + weight * after[i][full ^ taken ^ bit]),
        0,
      );
    for (const pair of own) p[pair] = weights[pair] * weightWith(bitOf[pair]);
    const total = own.reduce((sum, pair) => sum + p[pair], weightWith(0));
    for (const pair of own) p[pair] /= total;
    before = extend(before, own);
  });
  return p.every(Number.isFinite) ? p : undefined;
}
