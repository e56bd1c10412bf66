import type { Side } from "../../engine/columns/association.ts";
import type { Linkage } from "../../engine/columns/linkage.ts";
import type { DecisionModel, Explanation } from "../../engine/model/decision-model.ts";
import { scoredBetween, type ScoredPairs } from "../../engine/model/scored.ts";
import { waterfallOf } from "../../engine/model/waterfall.ts";
import { keepPairs, mergeScored, possibleOf, type Verdict } from "../../engine/review/apply-review.ts";
import { findPair, type PairList, pickPairs } from "../../engine/space/pair-list.ts";
import { linkageOf } from "../data/linkage.ts";
import { modelOf, scoredAtHand, thresholdsOf } from "../model/scores.ts";
import type { Project } from "../project/project.ts";
import { decidePairs, reviewedScoresOf } from "../result/classify.ts";
import { isOneToOne } from "../result/links.ts";
import { DecisionStore } from "./decision-store.ts";
import { idOf } from "./in-force.ts";
import { type Pair, pairListOf } from "./in-force.ts";
import { shownColumns, type VariableView, variableViews } from "./pair-view.ts";

// What a review has at hand, and what it shows of one pair.

export interface ReviewContext {
  project: Project;
  oneToOne: boolean;
  linkage: Linkage;
  model: DecisionModel;
  decisionStore: DecisionStore;
  /** The model's matches, before review. */
  matches: ScoredPairs;
  /** The model's possible matches and those that review has added. */
  possible: ScoredPairs;
  /** Where rivals are looked for. */
  candidates: ScoredPairs;
}

export async function reviewContextOf(project: Project): Promise<ReviewContext> {
  const oneToOne = isOneToOne(project);
  const [linkage, model, thresholds] = [
    await linkageOf(project),
    await modelOf(project),
    await thresholdsOf(project),
  ];
  const { floor, pairs, afterReview } = await reviewedScoresOf(project, oneToOne, thresholds.unmatch);
  const own = scoredBetween(pairs, thresholds.unmatch, thresholds.match);
  const added = possibleOf(afterReview, thresholds);
  const listed = mergeScored(
    own,
    keepPairs(added, (a, b) => findPair(own, a, b) < 0),
  );
  const decisionStore = await DecisionStore.open(project, oneToOne);
  // Where clustering settles the pairs, those that it leaves open are reviewed. Decided ones stay in the list.
  const settled = linkage.deduplicate && model.single && (await decidePairs(project, oneToOne, thresholds));
  const decided = (open: ScoredPairs): ScoredPairs =>
    keepPairs(listed, (a, b) => decisionStore.verdictOn({ a, b }) !== undefined && findPair(open, a, b) < 0);
  return {
    project,
    oneToOne,
    linkage,
    model,
    decisionStore,
    matches: scoredBetween(pairs, thresholds.match),
    possible: settled ? mergeScored(settled.possible, decided(settled.possible)) : listed,
    candidates: await scoredAtHand(project, floor),
  };
}

/** The likeliest first. */
export function byFallingScore(pairs: ScoredPairs): PairList {
  const { p, r } = pairs;
  return pickPairs(
    pairs,
    Int32Array.from(p.keys()).sort((x, y) => (p[y] || 0) - (p[x] || 0) || r[y] - r[x] || x - y),
  );
}

const MOST_RIVALS = 50;

/** The candidates and decided pairs that share a record with `pair`: accepted ones, then the likeliest. */
export function rivalsOf({ candidates, decisionStore, linkage, model }: ReviewContext, pair: Pair): Pair[] {
  const records: Record<Side, number[]> = linkage.deduplicate
    ? { a: [pair.a, pair.b], b: [pair.a, pair.b] }
    : { a: [pair.a], b: [pair.b] };
  const found: Pair[] = decisionStore.all.filter(
    ({ a, b }) => records.a.includes(a) || records.b.includes(b),
  );
  for (const side of ["a", "b"] as const) {
    for (const row of records[side]) {
      for (let i = -1; (i = candidates[side].indexOf(row, i + 1)) >= 0;)
        found.push({ a: candidates.a[i], b: candidates.b[i] });
    }
  }
  const others = [...new Map(found.map((rival) => [idOf(rival), rival])).values()].filter(
    (rival) => idOf(rival) !== idOf(pair),
  );
  const { a, b } = byFallingScore(model.scorePairs(pairListOf(others)));
  const accepted = (rival: Pair): number => Number(decisionStore.verdictOn(rival) === "match");
  return Array.from(a, (row, i) => ({ a: row, b: b[i] }))
    .sort((x, y) => accepted(y) - accepted(x))
    .slice(0, MOST_RIVALS);
}

export interface PairView {
  keyA: number;
  keyB: number;
  fields: VariableView[];
  r: number;
  p: number;
  note?: string;
  /** What the model and the thresholds made of it. */
  proposed: "match" | "possible" | "non-match";
  verdict?: Verdict;
  /** An accepted pair has taken one of its records. */
  displaced: boolean;
}

/** The terms of the viewer's waterfall, which add up to the log2 odds of the pair's probability. */
function withPriorAndRivals(explanation: Explanation): Explanation["terms"] {
  if (Number.isNaN(explanation.p)) return explanation.terms;
  const bars = waterfallOf(explanation, explanation.p);
  const [prior, ...others] = bars.map(({ label, from, to }) => ({
    variable: label,
    level: "",
    weight: to - from,
  }));
  return [prior, ...explanation.terms, ...others.slice(explanation.terms.length)];
}

export function viewPair(
  { project, linkage, model, decisionStore, matches, possible }: ReviewContext,
  pair: Pair,
): PairView {
  const explanation = model.explain(pair.a, pair.b);
  const { r, p } = explanation;
  const note = decisionStore.decisionOn(pair)?.note;
  const among = (pairs: PairList): boolean => findPair(pairs, pair.a, pair.b) >= 0;
  return {
    keyA: linkage.a.keys[pair.a],
    keyB: linkage.b.keys[pair.b],
    fields: variableViews(
      shownColumns(linkage, project.data.truth, linkage.associations),
      pair,
      model.probabilistic ? withPriorAndRivals(explanation) : explanation.terms,
    ),
    r,
    p,
    ...(note && { note }),
    proposed: among(matches) ? "match" : among(possible) ? "possible" : "non-match",
    verdict: decisionStore.verdictOn(pair),
    displaced: decisionStore.displacerOf(pair) !== undefined,
  };
}
