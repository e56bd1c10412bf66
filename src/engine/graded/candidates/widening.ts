import { sumOf } from "../../model/scored.ts";
import { KEYS, NEIGHBOURS, SAMPLE } from "../constants.ts";
import { type Captures, shareUnfound } from "./selection.ts";
import type { SampleSize, TrainingSample } from "./training-sample.ts";

/** Some candidates, and the matches that a fit found among them. */
export interface Search {
  sample: Pick<TrainingSample, "neighbours" | "keys" | "near" | "allPairs">;
  captures: Captures;
}

/**
 * Whether more matches lie beyond the neighbours. Once there is a `narrower` search, the neighbours that were added to
 * it tell: the nearest ones stay matches however far the search goes, and a few large entities hardly move an average.
 */
function isCrowded({ sample, captures }: Search, narrower?: Search): boolean {
  if (!narrower) {
    const matches = captures.byNeighbours.reduce((sum, index) => sum + captures.p[index], 0);
    return matches > NEIGHBOURS.crowded * sample.near.a.length;
  }
  const scale = sample.allPairs / narrower.sample.allPairs;
  const gained = sumOf(captures.p) - scale * sumOf(narrower.captures.p);
  return gained > NEIGHBOURS.stillCrowded * (sample.near.a.length - scale * narrower.sample.near.a.length);
}

/** The neighbours that each record should have next, or the same number if a wider search would not pay. */
export function widened(search: Search, narrower: Search | undefined, records: number): number {
  const { count } = search.sample.neighbours;
  if (count === 0) {
    const keysFail =
      search.sample.keys.length < KEYS.enough || shareUnfound(search.captures) > NEIGHBOURS.unfound;
    if (!keysFail || records > NEIGHBOURS.mostRecords) return 0;
    return Math.max(
      NEIGHBOURS.fewest,
      Math.min(NEIGHBOURS.count, Math.floor(NEIGHBOURS.firstPairs / records)),
    );
  }
  const more = Math.min(
    NEIGHBOURS.widening * count,
    Math.floor(NEIGHBOURS.mostPairs / records),
    NEIGHBOURS.most,
  );
  return more >= NEIGHBOURS.leastWidening * count && isCrowded(search, narrower) ? more : count;
}

/** The size for a wider search whose pairs do not compete: the same records, and about as many pairs. */
export const sameSize = ({ countA, countB, pairs }: TrainingSample): SampleSize => ({
  records: Math.min(countA, countB),
  pairs: Math.max(pairs.a.length, SAMPLE.pairsIfCrowded),
});

/** The records that a sample should have, if it holds too few `matches` and enough of `allPairs` lie outside it. */
export function enlargement(
  sample: Pick<TrainingSample, "pairs" | "countA" | "countB" | "allPairs">,
  matches: number,
  variables: number,
  allPairs: number,
): number | undefined {
  const growth = Math.min(SAMPLE.matches / matches, SAMPLE.mostPairs(variables) / sample.pairs.a.length);
  if (Math.min(growth, allPairs / sample.allPairs) < SAMPLE.leastGrowth) return undefined;
  return Math.floor(growth * Math.min(sample.countA, sample.countB));
}
