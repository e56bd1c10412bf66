import type { ScoredPairs } from "../../engine/model/scored.ts";
import { applyReview, type PairsAfterReview, type Verdict } from "../../engine/review/apply-review.ts";
import type { MatchLimits } from "../../engine/review/record-use.ts";
import { linkageOf } from "../data/linkage.ts";
import { modelOf } from "../model/scores.ts";
import type { Project } from "../project/project.ts";
import { sortDecisions, type SortedDecisions, withVerdict } from "./in-force.ts";

/** A record has one match at most after a 1:1 reduction, or where the model says so. */
export async function matchLimitsOf(project: Project, reduced: boolean): Promise<MatchLimits> {
  const { a, b, deduplicate } = await linkageOf(project);
  const { single = { a: false, b: false } } = await modelOf(project);
  return {
    records: { a: a.keys.length, b: b.keys.length },
    single: reduced ? { a: true, b: true } : single,
    deduplicate,
  };
}

/** Lays the project's decisions over the model's pairs: the `links` of a 1:1 reduction, or else all `candidates`. */
export async function applyDecisions(
  project: Project,
  candidates: ScoredPairs,
  links?: ScoredPairs,
): Promise<PairsAfterReview & SortedDecisions> {
  const decisions = await sortDecisions(project);
  const model = await modelOf(project);
  const scored = (verdict: Verdict): ScoredPairs => model.scorePairs(withVerdict(decisions.inForce, verdict));
  const reviewed = { match: scored("match"), "non-match": scored("non-match"), unsure: scored("unsure") };
  const cardinality = await matchLimitsOf(project, links !== undefined);
  return { ...decisions, ...applyReview(links ?? candidates, reviewed, cardinality, links && candidates) };
}
