import { clusterRows } from "../../engine/assign/clusters.ts";
import { clusterEvidence } from "../../engine/graded/entities.ts";
import type { DecisionModel } from "../../engine/model/decision-model.ts";
import { scoredBetween, type ScoredPairs } from "../../engine/model/scored.ts";
import type { Thresholds } from "../../engine/model/thresholds.ts";
import { keepPairs, matchesOf, type PairsAfterReview, possibleOf } from "../../engine/review/apply-review.ts";
import {
  errorRatesOf,
  expectedCounts,
  expectedTruePairs,
  type ResultCounts,
  shareFree,
} from "../../engine/review/error-rates.ts";
import { findPair, type PairList } from "../../engine/space/pair-list.ts";
import { linkageOf } from "../data/linkage.ts";
import { modelOf, scoredFrom } from "../model/scores.ts";
import type { Project } from "../project/project.ts";
import { applyDecisions } from "../review/apply.ts";
import { type SortedDecisions, withVerdict } from "../review/in-force.ts";
import { reviewOutcome, type ReviewOutcome } from "../review/outcome.ts";
import { forbiddenLabels } from "../teach/rules.ts";
import { linksOf, methodOf, ONE_TO_ONE_FLOOR } from "./links.ts";
import type { ResultPairs } from "./stored.ts";

// From scores to matches: the 1:1 reduction, the decisions of review, and then the thresholds.

/** The scored pairs from `floor` up, after Linkage 1:1 and review: what the thresholds are applied to. */
interface ReviewedScores {
  floor: number;
  /** The model's own pairs: the links of the 1:1 reduction if there is one. */
  pairs: ScoredPairs;
  afterReview: PairsAfterReview & SortedDecisions;
  /** The share of the pairs below the floor whose records the 1:1 reduction leaves free. */
  free: number;
  /** The true pairs expected in the search space, and outside it where the model estimates those. */
  expected: number;
}

/** Why a result cannot be made with these thresholds, if it cannot. */
export function refusalOf(
  single: DecisionModel["single"],
  oneToOne: boolean,
  { match }: Thresholds,
): string | undefined {
  if (oneToOne || !(single?.a || single?.b) || match > 0.5) return undefined;
  return "At a match threshold of 0.5 or less, two rivals for one record could both be matches. Raise it, or do Linkage 1:1.";
}

export async function reviewedScoresOf(
  project: Project,
  oneToOne: boolean,
  unmatch: number,
  which?: "unaudited",
): Promise<ReviewedScores> {
  const method = methodOf(project, oneToOne);
  const floor = method ? Math.min(ONE_TO_ONE_FLOOR, unmatch) : unmatch;
  const links = method ? (await linksOf(project, method, floor)).pairs : undefined;
  const candidates = await scoredFrom(project, floor);
  const afterReview = await applyDecisions(project, candidates, links, which);
  const free = links ? shareFree(await linkageOf(project), links) : 1;
  const expected = expectedTruePairs(afterReview, await modelOf(project), floor, free);
  return { floor, pairs: links ?? candidates, afterReview, free, expected };
}

interface Classification extends ResultPairs {
  counts: ResultCounts;
  /** The pairs that review puts in one cluster, and those that it keeps apart. */
  together: PairList;
  apart: PairList;
  /** Those that a rule links too. */
  required: PairList;
  review?: ReviewOutcome;
}

/** `which` leaves out the decisions of audits. */
export async function classifyPairs(
  project: Project,
  oneToOne: boolean,
  thresholds: Thresholds,
  which?: "unaudited",
): Promise<Classification> {
  const { pairs, afterReview, expected } = await reviewedScoresOf(
    project,
    oneToOne,
    thresholds.unmatch,
    which,
  );
  const decided = withVerdict(afterReview.inForce, "match");
  const reviewed = afterReview.inForce.length + afterReview.setAside.length + afterReview.contested > 0;
  return {
    matches: matchesOf(afterReview, thresholds),
    possible: possibleOf(afterReview, thresholds),
    counts: errorRatesOf(expectedCounts(afterReview, thresholds), expected),
    together: keepPairs(afterReview.accepted, (a, b) => findPair(decided, a, b) >= 0),
    required: afterReview.accepted,
    apart: withVerdict(afterReview.inForce, "non-match"),
    review: reviewed
      ? reviewOutcome(afterReview, afterReview.contested, scoredBetween(pairs, thresholds.match))
      : undefined,
  };
}

/** For each row of a deduplication, the lowest row of its cluster. */
export async function clustersFor(
  project: Project,
  { matches, possible, apart, together, required }: Classification,
): Promise<Int32Array | undefined> {
  if (!project.deduplicate) return undefined;
  const records = (await linkageOf(project)).a.keys.length;
  const graded = (await modelOf(project)).single !== undefined;
  const { pairs, cut } = graded
    ? clusterEvidence(records, matches, possible)
    : { pairs: matches, cut: undefined };
  return clusterRows(
    records,
    pairs,
    pairs.p.map((p) => p || 0),
    cut,
    apart,
    together,
    await forbiddenLabels(project),
    required,
  );
}
