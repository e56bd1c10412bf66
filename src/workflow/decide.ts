import { findOneToOne } from "../engine/assign/registry.ts";
import { countTiedLinks } from "../engine/assign/ties.ts";
import type { Linkage } from "../engine/columns/linkage.ts";
import { expectedMatches, type ScoreClass } from "../engine/model/decision-model.ts";
import { pickScored, scoredBetween, type ScoredPairs, sumOf } from "../engine/model/scored.ts";
import type { Thresholds } from "../engine/model/thresholds.ts";
import { linkageOf } from "./data.ts";
import { modelOf, scoredFrom } from "./model.ts";
import type { Project } from "./project.ts";

// From scores to matches: the 1:1 reduction, and then the thresholds.

/** Pairs take part in the 1:1 reduction from this probability up, or from the unmatch threshold if that is lower. */
export const ONE_TO_ONE_FLOOR = 0.5;

export interface Links {
  floor: number;
  pairs: ScoredPairs;
  /** Links that had an equally good alternative. */
  tied: number;
}

export async function linksOf(project: Project, method: string, floor: number): Promise<Links> {
  const links = (): Promise<Links> =>
    project.remember("links", "assign", async () => {
      const pairs = await scoredFrom(project, floor);
      const chosen = findOneToOne(method).choose(pairs, pairs.r, project.deduplicate);
      const tied = countTiedLinks(pairs, pairs.r, chosen, project.deduplicate);
      return { floor, pairs: pickScored(pairs, chosen), tied };
    });
  if ((await links()).floor !== floor) project.forget("links");
  return links();
}

export interface Verdicts {
  matches: ScoredPairs;
  possible: ScoredPairs;
}

export interface Decision extends Verdicts {
  /** The true pairs that the model expects in the search space. */
  expected: number;
}

export async function decide(
  project: Project,
  oneToOne: boolean,
  { unmatch, match }: Thresholds,
): Promise<Decision> {
  const assign = project.at("assign")?.params as { method: string } | undefined;
  const links =
    oneToOne && assign && (await linksOf(project, assign.method, Math.min(ONE_TO_ONE_FLOOR, unmatch)));
  const pairs = links ? links.pairs : await scoredFrom(project, unmatch);
  const classes = (await modelOf(project)).distribution();
  return {
    matches: scoredBetween(pairs, match),
    possible: scoredBetween(pairs, unmatch, match),
    expected: links ? expectedOneToOne(await linkageOf(project), links, classes) : expectedMatches(classes),
  };
}

/** A pair that lost to a link is no missed match. A weak pair can be one only as often as both its records are free. */
function expectedOneToOne(
  { a, b, deduplicate }: Linkage,
  { floor, pairs }: Links,
  classes: ScoreClass[],
): number {
  const taken = pairs.a.length * (deduplicate ? 2 : 1);
  const free = (1 - taken / (a.keys.length || 1)) * (1 - taken / (b.keys.length || 1));
  return sumOf(pairs.p) + free * expectedMatches(classes.filter(({ p }) => p < floor));
}

/** A decision in figures. The true ones and the rates are the model's estimates. */
export interface DecisionCounts {
  matches: number;
  possible: number;
  trueMatches: number;
  truePossible: number;
  falseMatchRate: number;
  missedMatchRate: number;
}

export function countDecision({ matches, possible, expected }: Decision): DecisionCounts {
  const trueMatches = sumOf(matches.p);
  return {
    matches: matches.a.length,
    possible: possible.a.length,
    trueMatches,
    truePossible: sumOf(possible.p),
    falseMatchRate: matches.a.length > 0 ? 1 - trueMatches / matches.a.length : 0,
    missedMatchRate: expected > 0 ? Math.max(0, 1 - trueMatches / expected) : 0,
  };
}

/** What other thresholds would give, for the kind of result that the project has or would make. */
export async function previewThresholds(project: Project, thresholds: Thresholds): Promise<DecisionCounts> {
  const result = project.at("result")?.params as { oneToOne: boolean } | undefined;
  return countDecision(await decide(project, result?.oneToOne ?? true, thresholds));
}
