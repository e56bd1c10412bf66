import { limitOf, type PairList } from "../space/pair-list.ts";
import type { Cardinality } from "./parameters.ts";

/**
 * Belief propagation for matching (Williams and Lau, 2014): a record's candidates compete for it.
 * For each pair it keeps the chance that its record of A, and its record of B, is not taken by another pair.
 */
export class Beliefs {
  readonly freeA: Float64Array;
  readonly freeB: Float64Array;
  /** For each record of one file, the strongest claim on it and the sum of the others. */
  private readonly claims: Float64Array;

  constructor(
    private readonly pairs: PairList,
    private readonly single: Cardinality,
  ) {
    this.freeA = new Float64Array(pairs.a.length).fill(1);
    this.freeB = new Float64Array(pairs.a.length).fill(1);
    this.claims = new Float64Array(2 * Math.max(limitOf(pairs.a), limitOf(pairs.b)));
  }

  sweep(odds: Float64Array): void {
    if (this.single.b) pass(this.pairs.b, odds, this.freeA, this.freeB, this.claims.fill(0));
    if (this.single.a) pass(this.pairs.a, odds, this.freeB, this.freeA, this.claims.fill(0));
  }

  /** Each pair's probability. Settled or not, those of one record add up to 1 at most. */
  posteriors(odds: Float64Array, into: Float64Array): Float64Array {
    const { freeA, freeB, pairs, single } = this;
    for (let i = 0; i < odds.length; i++) into[i] = 1 / (1 + 1 / (odds[i] * freeA[i] * freeB[i]));
    if (!single.a || !single.b) return into;
    const sums = this.claims.fill(0);
    for (let i = 0; i < into.length; i++) sums[pairs.b[i]] += into[i];
    for (let i = 0; i < into.length; i++) into[i] /= Math.max(1, sums[pairs.b[i]]);
    return into;
  }
}

/** The strongest claim on a record is kept apart from the sum of the others, which would vanish beside it. */
// prettier-ignore
function pass(
  records: Int32Array, odds: Float64Array, otherFree: Float64Array, free: Float64Array, claims: Float64Array,
): void {
  for (let i = 0; i < records.length; i++) {
    const claim = (free[i] = odds[i] * otherFree[i]);
    const at = 2 * records[i];
    const strongest = claims[at];
    if (claim > strongest) claims[at] = claim;
    claims[at + 1] += claim > strongest ? strongest : claim;
  }
  for (let i = 0; i < records.length; i++) {
    const claim = free[i];
    const at = 2 * records[i];
    const strongest = claims[at];
    const others = claims[at + 1];
    free[i] = 1 / (1 + (claim === strongest ? others : strongest + (others - claim)));
  }
}
