import { groupRows, type Groups } from "../columns/key.ts";
import { limitOf, type PairList } from "../space/pair-list.ts";
import type { Cardinality } from "./parameters.ts";

/**
 * Belief propagation for matching (Williams and Lau, 2014): a record's candidates compete for it.
 * For each pair it keeps the chance that its record of A, and its record of B, is not taken by another pair.
 */
export class Beliefs {
  readonly freeA: Float64Array;
  readonly freeB: Float64Array;
  private readonly ofA?: Groups;
  private readonly ofB?: Groups;

  constructor(pairs: PairList, single: Cardinality) {
    this.freeA = new Float64Array(pairs.a.length).fill(1);
    this.freeB = new Float64Array(pairs.a.length).fill(1);
    if (single.a) this.ofA = groupRows(pairs.a, limitOf(pairs.a));
    if (single.b) this.ofB = groupRows(pairs.b, limitOf(pairs.b));
  }

  sweep(odds: Float64Array): void {
    if (this.ofB) pass(this.ofB, odds, this.freeA, this.freeB);
    if (this.ofA) pass(this.ofA, odds, this.freeB, this.freeA);
  }

  /** Each pair's probability. Settled or not, those of one record add up to 1 at most. */
  posteriors(odds: Float64Array, into: Float64Array): Float64Array {
    const { freeA, freeB, ofB } = this;
    for (let i = 0; i < odds.length; i++) into[i] = 1 / (1 + 1 / (odds[i] * freeA[i] * freeB[i]));
    if (!ofB || !this.ofA) return into;
    for (let record = 0; record + 1 < ofB.starts.length; record++) {
      let sum = 0;
      for (let i = ofB.starts[record]; i < ofB.starts[record + 1]; i++) sum += into[ofB.rows[i]];
      if (sum > 1) for (let i = ofB.starts[record]; i < ofB.starts[record + 1]; i++) into[ofB.rows[i]] /= sum;
    }
    return into;
  }
}

/** The strongest claim on a record is kept apart from the sum of the others, which would vanish beside it. */
function pass(
  { rows, starts }: Groups,
  odds: Float64Array,
  otherFree: Float64Array,
  free: Float64Array,
): void {
  for (let record = 0; record + 1 < starts.length; record++) {
    const from = starts[record];
    const to = starts[record + 1];
    if (to - from < 2) continue;
    let strongest = 0;
    let leader = -1;
    let rest = 1;
    for (let i = from; i < to; i++) {
      const claim = odds[rows[i]] * otherFree[rows[i]];
      rest += Math.min(claim, strongest);
      if (claim > strongest) {
        strongest = claim;
        leader = i;
      }
    }
    for (let i = from; i < to; i++) {
      const pair = rows[i];
      free[pair] = i === leader ? 1 / rest : 1 / (strongest + (rest - odds[pair] * otherFree[pair]));
    }
  }
}
