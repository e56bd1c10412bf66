import type { Linkage } from "../columns/linkage.ts";
import { type DecisionModel, expectedMatches, type ScoreClass } from "../model/decision-model.ts";
import type { ScoredPairs } from "../model/scored.ts";
import type { Thresholds } from "../model/thresholds.ts";
import type { PairList } from "../space/pair-list.ts";
import type { PairsAfterReview } from "./apply-review.ts";

// The false and missed matches that a model's probabilities imply.

/** A number of pairs, and the true ones that are expected among them: the sum of their probabilities. */
interface ExpectedCount {
  pairs: number;
  expected: number;
}

type ExpectedCounts = Record<"matches" | "possible", ExpectedCount>;

function countBetween({ p }: ScoredPairs, from: number, to = Infinity): ExpectedCount {
  let [pairs, expected] = [0, 0];
  for (let i = 0; i < p.length; i++) {
    if (!(p[i] >= from && p[i] < to)) continue;
    pairs++;
    expected += p[i];
  }
  return { pairs, expected };
}

/** The sizes of `matchesOf` and `possibleOf`, without making them. An accepted pair counts as true. */
export function expectedCounts(
  { accepted, doubted, open, freed }: PairsAfterReview,
  { unmatch, match }: Thresholds,
): ExpectedCounts {
  const add = (x: ExpectedCount, y: ExpectedCount): ExpectedCount => ({
    pairs: x.pairs + y.pairs,
    expected: x.expected + y.expected,
  });
  const unsure = { ...countBetween(doubted, 0), pairs: doubted.a.length };
  return {
    matches: add(countBetween(open, match), { pairs: accepted.a.length, expected: accepted.a.length }),
    possible: [countBetween(open, unmatch, match), countBetween(freed, unmatch), unsure].reduce(add),
  };
}

/** The share of all pairs whose two records are in no link. Under 1:1, only those can be missed matches. */
export function shareFree({ a, b, deduplicate }: Linkage, links: PairList): number {
  const taken = links.a.length * (deduplicate ? 2 : 1);
  return (1 - taken / (a.keys.length || 1)) * (1 - taken / (b.keys.length || 1));
}

/**
 * The expected total of true pairs. It is the sum of p over `pairs`, plus the share `free` (see `shareFree`)
 * of the matches expected below `floor`, plus those expected outside the search space.
 */
export function expectedTruePairs(
  pairs: PairsAfterReview,
  model: DecisionModel,
  floor: number,
  free: number,
): number {
  const weak = model.distribution().filter(({ p }) => p < floor);
  const { matches, possible } = expectedCounts(pairs, { unmatch: 0, match: 0 });
  return matches.expected + possible.expected + free * expectedMatches(weak) + (model.outside ?? 0);
}

/**
 * Adds the `weak` pairs to the counts. They lie below the floor of the scored pairs, so they are known only
 * from the model's distribution of scores, and only the share `free` of them counts.
 */
export function withWeakPairs(
  counts: ExpectedCounts,
  weak: readonly ScoreClass[],
  free: number,
  match: number,
): ExpectedCounts {
  const all = structuredClone(counts);
  for (const { p, pairs } of weak) {
    const count = p >= match ? all.matches : all.possible;
    count.pairs += free * pairs;
    count.expected += free * pairs * p;
  }
  return all;
}

/** A result in figures. The numbers of true pairs and the rates are the model's estimates. */
export interface ResultCounts {
  matches: number;
  possible: number;
  trueMatches: number;
  truePossible: number;
  falseMatchRate: number;
  missedMatchRate: number;
}

/** `expected` is the number of true pairs in all. */
export function errorRatesOf({ matches, possible }: ExpectedCounts, expected: number): ResultCounts {
  return {
    matches: matches.pairs,
    possible: possible.pairs,
    trueMatches: matches.expected,
    truePossible: possible.expected,
    falseMatchRate: matches.pairs > 0 ? 1 - matches.expected / matches.pairs : 0,
    missedMatchRate: expected > 0 ? Math.max(0, 1 - matches.expected / expected) : 0,
  };
}
