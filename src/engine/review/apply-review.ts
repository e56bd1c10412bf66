import { indexesWhere } from "../columns/arrays.ts";
import { joinScored, pickScored, scoredBetween, type ScoredPairs, sortScored } from "../model/scored.ts";
import type { Thresholds } from "../model/thresholds.ts";
import { findPair } from "../space/pair-list.ts";
import { type MatchLimits, RecordUse } from "./record-use.ts";

export const VERDICTS = ["match", "non-match", "unsure"] as const;
export type Verdict = (typeof VERDICTS)[number];

/** The pairs that a person has decided, with the model's scores. */
type Reviewed = Record<Verdict, ScoredPairs>;

/** The pairs, divided by what clerical review did to them, before any threshold is applied. */
export interface PairsAfterReview {
  /** Matches, whatever their scores. */
  accepted: ScoredPairs;
  /** Possible matches, whatever their scores. */
  doubted: ScoredPairs;
  /** The model's pairs that review has not touched. */
  open: ScoredPairs;
  /**
   * The next best candidates of records that lost their link in review. No reviewer has seen these pairs, so
   * they are at most possible matches.
   */
  freed: ScoredPairs;
  /**
   * The number of pairs that a reviewer accepted although they share a record that may have only one match.
   * They are put in `doubted` instead of `accepted`.
   */
  contested: number;
}

export const keepPairs = (pairs: ScoredPairs, test: (a: number, b: number) => boolean): ScoredPairs =>
  pickScored(
    pairs,
    indexesWhere(pairs.a.length, (i) => test(pairs.a[i], pairs.b[i])),
  );

export function mergeScored(...lists: ScoredPairs[]): ScoredPairs {
  const parts = lists.filter(({ a }) => a.length > 0);
  if (parts.length <= 1) return parts[0] ?? lists[0];
  return sortScored(joinScored(...parts));
}

/**
 * Applies the reviewer's verdicts to the model's `pairs`. After a 1:1 reduction, `candidates` are the pairs
 * that the reduction chose from.
 */
export function applyReview(
  pairs: ScoredPairs,
  reviewed: Reviewed,
  cardinality: MatchLimits,
  candidates?: ScoredPairs,
): PairsAfterReview {
  const decided = mergeScored(...Object.values(reviewed));
  if (decided.a.length === 0)
    return { accepted: decided, doubted: decided, open: pairs, freed: decided, contested: 0 };
  const seen = new RecordUse({ ...cardinality, single: { a: true, b: false } }, decided);
  const undecided = (a: number, b: number): boolean => seen.count(a, b) === 0 || findPair(decided, a, b) < 0;
  const taken = new RecordUse(cardinality, reviewed.match);
  const contested = keepPairs(reviewed.match, (a, b) => taken.count(a, b) > 1);
  const accepted = keepPairs(reviewed.match, (a, b) => taken.count(a, b) <= 1);
  const doubted = mergeScored(
    contested,
    keepPairs(reviewed.unsure, (a, b) => taken.count(a, b) === 0),
  );
  const open = keepPairs(pairs, (a, b) => taken.count(a, b) === 0 && undecided(a, b));
  const used = candidates && new RecordUse(cardinality, accepted, doubted, open);
  const freed = used
    ? bestFirst(
        keepPairs(candidates, (a, b) => used.count(a, b) === 0 && undecided(a, b)),
        used,
      )
    : keepPairs(decided, () => false);
  return { accepted, doubted, open, freed, contested: contested.a.length };
}

function bestFirst(pairs: ScoredPairs, used: RecordUse): ScoredPairs {
  const { a, b, r } = pairs;
  const chosen: number[] = [];
  for (const i of [...a.keys()].sort((x, y) => r[y] - r[x] || x - y)) {
    if (used.count(a[i], b[i]) > 0) continue;
    used.add(a[i], b[i]);
    chosen.push(i);
  }
  return pickScored(pairs, Int32Array.from(chosen).sort());
}

export const matchesOf = ({ accepted, open }: PairsAfterReview, { match }: Thresholds): ScoredPairs =>
  mergeScored(scoredBetween(open, match), accepted);

export const possibleOf = (
  { doubted, open, freed }: PairsAfterReview,
  { unmatch, match }: Thresholds,
): ScoredPairs => mergeScored(scoredBetween(open, unmatch, match), doubted, scoredBetween(freed, unmatch));
