import { gatherFloats, indexesWhere } from "../columns/arrays.ts";
import { type PairList, pairOrder, pickPairs } from "../space/pair-list.ts";

/** Pairs with their weight r = m/u and their probability of being a match, sorted by row of A and then of B. */
export interface ScoredPairs extends PairList {
  r: Float64Array;
  p: Float64Array;
}

export function pickScored(pairs: ScoredPairs, at: Int32Array): ScoredPairs {
  return { ...pickPairs(pairs, at), r: gatherFloats(pairs.r, at), p: gatherFloats(pairs.p, at) };
}

export const sortScored = (pairs: ScoredPairs): ScoredPairs => pickScored(pairs, pairOrder(pairs));

/** The pairs whose p is at least `from` and below `to`. */
export function scoredBetween(pairs: ScoredPairs, from: number, to = Infinity): ScoredPairs {
  const { p } = pairs;
  const at = indexesWhere(p.length, (i) => p[i] >= from && p[i] < to);
  return at.length === p.length ? pairs : pickScored(pairs, at);
}

export function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}
