import { concatenate, gatherFloats, sharedFloats, sharedInts } from "../columns/arrays.ts";
import { type PairList, pairOrder, pickPairs } from "../space/pair-list.ts";

/**
 * Pairs with their weight r = m/u and their probability of being a match, sorted by row of A and then of B.
 */
export interface ScoredPairs extends PairList {
  r: Float64Array;
  p: Float64Array;
}

export function pickScored(pairs: ScoredPairs, at: Int32Array): ScoredPairs {
  return { ...pickPairs(pairs, at), r: gatherFloats(pairs.r, at), p: gatherFloats(pairs.p, at) };
}

/** One list after another, and so no longer sorted. */
export function joinScored(...parts: ScoredPairs[]): ScoredPairs {
  const [a, b] = [concatenate(parts.map(({ a }) => a)), concatenate(parts.map(({ b }) => b))];
  const [r, p] = [sharedFloats(a.length), sharedFloats(a.length)];
  let at = 0;
  for (const part of parts) {
    r.set(part.r, at);
    p.set(part.p, at);
    at += part.a.length;
  }
  return { a, b, r, p };
}

export const sortScored = (pairs: ScoredPairs): ScoredPairs => pickScored(pairs, pairOrder(pairs));

/** The pairs whose p is at least `from` and below `to`. */
export function scoredBetween(pairs: ScoredPairs, from: number, to = Infinity): ScoredPairs {
  const at = sharedInts(pairs.p.length);
  const count = listBetween(pairs.p, from, to, at);
  return count === at.length ? pairs : pickScored(pairs, at.subarray(0, count));
}

function listBetween(p: Float64Array, from: number, to: number, into: Int32Array): number {
  let count = 0;
  for (let i = 0; i < p.length; i++) {
    into[count] = i;
    count += Number(p[i] >= from) & Number(p[i] < to);
  }
  return count;
}

export function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}
