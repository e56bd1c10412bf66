import { pairsInBlock } from "../columns/key.ts";

/** The guide's limit on the pairs of a block (8.2). */
export const DEFAULT_BLOCK_LIMIT = 1_000_000;

/** What blocking on one variable would give. A value that forms no pair is no block. */
export interface BlockProfile {
  blocks: number;
  pairs: number;
  /** The number of pairs in the largest block. */
  largest: number;
  /** The share of blocks with fewer pairs than the limit; null when there is no block. */
  adequacy: number | null;
  /** The records of each file that lie in a block. */
  blockedA: number;
  blockedB: number;
}

export function blockProfileOf(
  inA: Int32Array,
  inB: Int32Array,
  deduplicate: boolean,
  limit: number,
): BlockProfile {
  const profile = { blocks: 0, pairs: 0, largest: 0, blockedA: 0, blockedB: 0 };
  let adequate = 0;
  for (let code = 0; code < inA.length; code++) {
    const pairs = pairsInBlock(inA[code], inB[code], deduplicate);
    if (pairs === 0) continue;
    profile.blocks++;
    profile.pairs += pairs;
    profile.largest = Math.max(profile.largest, pairs);
    profile.blockedA += inA[code];
    profile.blockedB += inB[code];
    if (pairs < limit) adequate++;
  }
  return { ...profile, adequacy: profile.blocks > 0 ? adequate / profile.blocks : null };
}
