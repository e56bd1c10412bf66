import { clusterRows } from "../../engine/assign/clusters.ts";
import { EARLIER_CUT } from "../../engine/graded/constants.ts";
import { clusterEvidence, settledBy } from "../../engine/graded/entities.ts";
import type { DecisionModel } from "../../engine/model/decision-model.ts";
import { scoredBetween, type ScoredPairs, sumOf } from "../../engine/model/scored.ts";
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
import type { GradedParams } from "../automatic/params.ts";
import { linkageOf } from "../data/linkage.ts";
import { singleFilesOf } from "../data/stacked-files.ts";
import { modelOf, scoredFrom } from "../model/scores.ts";
import type { Project } from "../project/project.ts";
import { applyDecisions } from "../review/apply.ts";
import { type SortedDecisions, withVerdict } from "../review/in-force.ts";
import { reviewOutcome, type ReviewOutcome } from "../review/outcome.ts";
import { forbiddenLabels } from "../teach/rules.ts";
import { keptRecordsOf } from "../update/history.ts";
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
  /** The true pairs expected in all. */
  expected: number;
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
    expected,
    together: keepPairs(afterReview.accepted, (a, b) => findPair(decided, a, b) >= 0),
    required: afterReview.accepted,
    apart: withVerdict(afterReview.inForce, "non-match"),
    review: reviewed
      ? reviewOutcome(afterReview, afterReview.contested, scoredBetween(pairs, thresholds.match))
      : undefined,
  };
}

/** Where an update has kept the model, the entities of the unchanged records are kept too. */
async function earlierEntities(project: Project): Promise<{ ids: Int32Array; cut: number } | undefined> {
  if (!(project.at("model")?.params as Partial<GradedParams>).kept) return undefined;
  const { ids, fresh } = await keptRecordsOf(project);
  return { ids: ids.map((id, row) => (fresh[row] ? 0 : id)), cut: EARLIER_CUT };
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
    {
      apart,
      together,
      required,
      labels: await forbiddenLabels(project),
      files: singleFilesOf(project, await linkageOf(project)),
      earlier: await earlierEntities(project),
    },
  );
}

/** What clustering did to the pairs of a deduplication. */
export interface Clustering {
  /** Possible matches that became matches. */
  promoted: number;
  /** Matches whose records lie in different clusters. Only a graded model makes them possible matches. */
  parted: number;
  settled: boolean;
}

/** The result. Under a graded model the clusters have the last word on the pairs; those of RELAIS stay as they are. */
export async function decidePairs(
  project: Project,
  oneToOne: boolean,
  thresholds: Thresholds,
): Promise<Classification & { clusters?: Int32Array; clustering?: Clustering }> {
  const classified = await classifyPairs(project, oneToOne, thresholds);
  const clusters = await clustersFor(project, classified);
  if (!clusters) return classified;
  const { matches, possible, promoted, demoted } = settledBy(clusters, classified);
  const parted = demoted.a.length;
  if ((await modelOf(project)).single === undefined)
    return { ...classified, clusters, clustering: { promoted: 0, parted, settled: false } };
  const { trueMatches, truePossible } = classified.counts;
  const moved = sumOf(promoted.p) - sumOf(demoted.p);
  const counts = {
    matches: { pairs: matches.a.length, expected: trueMatches + moved },
    possible: { pairs: possible.a.length, expected: Math.max(0, truePossible - moved) },
  };
  return {
    ...classified,
    matches,
    possible,
    counts: errorRatesOf(counts, classified.expected),
    clusters,
    clustering: { promoted: promoted.a.length, parted, settled: true },
  };
}
