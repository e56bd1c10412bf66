import { chapmanEstimate } from "../audit/population.ts";
import type { Linkage } from "../columns/linkage.ts";
import { type ScoredPairs, sumOf } from "../model/scored.ts";
import { findPair } from "../space/pair-list.ts";
import { shareUnfound } from "./candidates/selection.ts";
import type { Feature } from "./columns/features.ts";
import { DOUBT, GRADED_THRESHOLDS } from "./constants.ts";
import { doubtsOf } from "./doubts.ts";
import type { Training } from "./fit/train.ts";
import type { Cardinality } from "./parameters.ts";

/** What can be said of a fit with no truth at hand. */
export interface Estimates {
  /** The true pairs of the two files, and those of them that the search space holds. */
  truePairs: number;
  inSpace: number;
  /** Chapman's dual-system estimate, for a 1:1 linkage. */
  population?: number;
  /** The variables on which matches agree little more than other pairs do. */
  idle?: string;
  doubts: string[];
}

/** The share of the true pairs that the scored pairs hold: of the sample's matches, and of those that it lacks too. */
function shareHeld({ sample, captures, p }: Training, scored: ScoredPairs): number {
  const { a, b } = sample.pairs;
  let [likely, held] = [1, 1];
  for (let i = 0; i < p.length; i++) {
    if (p[i] < GRADED_THRESHOLDS.unmatch) continue;
    likely += p[i];
    if (findPair(scored, a[i], b[i]) >= 0) held += p[i];
  }
  return (held / likely) * (a.length < sample.allPairs ? 1 - shareUnfound(captures) : 1);
}

/** `held` is the share of the true pairs that lie among the scored ones. */
export function truePairsOf(
  { a, b }: Linkage,
  cardinality: Cardinality,
  scored: ScoredPairs,
  held: number,
): Pick<Estimates, "truePairs" | "inSpace" | "population"> {
  const [countA, countB] = [a.keys.length, b.keys.length];
  const inSpace = sumOf(scored.p);
  const most = Math.min(cardinality.a ? countA : Infinity, cardinality.b ? countB : Infinity);
  const truePairs = Math.max(inSpace, Math.min(inSpace / held, most));
  const isCounted = cardinality.a && cardinality.b && inSpace >= DOUBT.fewestPairs;
  return {
    truePairs,
    inSpace,
    population: isCounted ? Math.round(chapmanEstimate(countA, countB, truePairs)) : undefined,
  };
}

export const inWholePairs = (estimates: Estimates): Estimates => ({
  ...estimates,
  truePairs: Math.round(estimates.truePairs),
  inSpace: Math.round(estimates.inSpace),
});

export function estimatesOf(
  linkage: Linkage,
  features: readonly Feature[],
  training: Training,
  scored: ScoredPairs,
): Estimates {
  const found = truePairsOf(linkage, training.parameters.cardinality, scored, shareHeld(training, scored));
  return inWholePairs({
    ...found,
    idle: training.idle.join(", ") || undefined,
    doubts: doubtsOf(linkage, features, training, scored, found).map((doubt) => `Doubtful fit: ${doubt}`),
  });
}
