import { gatherFloats } from "../columns/arrays.ts";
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
