import type { ScoredPairs } from "../../engine/model/scored.ts";
import {
  applyReview,
  keepPairs,
  mergeScored,
  type PairsAfterReview,
  type Verdict,
} from "../../engine/review/apply-review.ts";
import { type MatchLimits, RecordUse } from "../../engine/review/record-use.ts";
import { distinctPairs, findPair } from "../../engine/space/pair-list.ts";
import { linkageOf } from "../data/linkage.ts";
import { fittedModelOf } from "../model/fitted.ts";
import { modelOf } from "../model/scores.ts";
import type { Project } from "../project/project.ts";
import { requiredIn } from "../teach/rules.ts";
import { pairListOf, sortDecisions, type SortedDecisions, withVerdict } from "./in-force.ts";

/** A record has one match at most after a 1:1 reduction, or where the model says so. */
export async function matchLimitsOf(project: Project, reduced: boolean): Promise<MatchLimits> {
  const { a, b, deduplicate } = await linkageOf(project);
  const { single = { a: false, b: false } } = await fittedModelOf(project);
  return {
    records: { a: a.keys.length, b: b.keys.length },
    single: reduced ? { a: true, b: true } : single,
    deduplicate,
  };
}

/** Lays the project's decisions and rules over the model's pairs: the `links` of a 1:1 reduction, or else all `candidates`. */
export async function applyDecisions(
  project: Project,
  candidates: ScoredPairs,
  links?: ScoredPairs,
  which?: "unaudited",
): Promise<PairsAfterReview & SortedDecisions> {
  const sorted = await sortDecisions(project);
  const decisions = which ? { ...sorted, inForce: sorted.inForce.filter(({ audit }) => !audit) } : sorted;
  const model = await modelOf(project);
  const scored = (verdict: Verdict): ScoredPairs => model.scorePairs(withVerdict(decisions.inForce, verdict));
  const cardinality = await matchLimitsOf(project, links !== undefined);
  const accepted = scored("match");
  // A person's decision outweighs a rule.
  const [decided, taken] = [
    distinctPairs(pairListOf(decisions.inForce)),
    new RecordUse(cardinality, accepted),
  ];
  const required = keepPairs(
    model.scorePairs(await requiredIn(project)),
    (a, b) => findPair(decided, a, b) < 0 && taken.count(a, b) === 0,
  );
  const reviewed = {
    match: mergeScored(accepted, required),
    "non-match": scored("non-match"),
    unsure: scored("unsure"),
  };
  return { ...decisions, ...applyReview(links ?? candidates, reviewed, cardinality, links && candidates) };
}
