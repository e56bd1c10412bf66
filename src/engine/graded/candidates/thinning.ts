import { indexesWhere } from "../../columns/arrays.ts";
import { mix } from "../../random.ts";
import { type PairList, pickPairs } from "../../space/pair-list.ts";

/** The candidates among some pairs. */
export interface Candidates {
  pairs: PairList;
  /** Those of them that are nearest neighbours. */
  near: PairList;
  allPairs: number;
}

/**
 * A random share of all the pairs of a sample, such that about `most` candidates are left. A pair is drawn by the
 * `hashes` of its records, so a wider search keeps part of what a narrower one kept, in any order of the rows.
 * Pairs that compete for their records cannot be thinned, as each would lose its rivals.
 */
export function thinned(sample: Candidates, most: number, hashes: Record<"a" | "b", Int32Array>): Candidates {
  const share = most / sample.pairs.a.length;
  if (share >= 1) return sample;
  const drawn = (pairs: PairList): PairList => {
    const isDrawn = (i: number): boolean =>
      mix((hashes.a[pairs.a[i]] + hashes.b[pairs.b[i]]) | 0) >>> 0 < share * 2 ** 32;
    return pickPairs(pairs, indexesWhere(pairs.a.length, isDrawn));
  };
  return { pairs: drawn(sample.pairs), near: drawn(sample.near), allPairs: share * sample.allPairs };
}
