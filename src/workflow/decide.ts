import { findOneToOne } from "../engine/assign/registry.ts";
import { countTiedLinks } from "../engine/assign/ties.ts";
import type { Linkage } from "../engine/columns/linkage.ts";
import { type DecisionModel, expectedMatches } from "../engine/model/decision-model.ts";
import { pickScored, scoredBetween, type ScoredPairs } from "../engine/model/scored.ts";
import type { Thresholds } from "../engine/model/thresholds.ts";
import {
  matchesOf,
  possibleOf,
  type Standing,
  type Tally,
  tallyStanding,
} from "../engine/review/standing.ts";
import type { PairList } from "../engine/space/pair-list.ts";
import { linkageOf } from "./data.ts";
import { modelOf, scoredFrom } from "./model.ts";
import type { Project } from "./project.ts";
import type { Recipe } from "./recipe.ts";
import { applyDecisions } from "./review/apply.ts";
import { type SortedDecisions, withVerdict } from "./review/in-force.ts";
import { type ReviewOutcome, reviewOutcome } from "./review/outcome.ts";

// From scores to matches: the 1:1 reduction, the decisions of review, and then the thresholds.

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

/** All that thresholds from `floor` up are applied to. */
export interface Field {
  floor: number;
  /** The model's own pairs: the links of the 1:1 reduction if there is one. */
  pairs: ScoredPairs;
  standing: Standing & SortedDecisions;
  /** The share of the pairs below the floor that the 1:1 reduction leaves a chance. */
  free: number;
  /** The true pairs expected in the search space, and outside it where the model estimates those. */
  expected: number;
}

/** The 1:1 method behind a kind of result, if any. */
export const methodOf = (recipe: Recipe, oneToOne: boolean): string | undefined =>
  oneToOne ? (recipe.at("assign")?.params as { method: string } | undefined)?.method : undefined;

/** The kind of result that the project has, or would make. */
export const isOneToOne = (recipe: Recipe): boolean =>
  (recipe.at("result")?.params as { oneToOne?: boolean } | undefined)?.oneToOne ?? recipe.has("assign");

/** Why a result cannot be made with these thresholds, if it cannot. */
export function refusalOf(
  single: DecisionModel["single"],
  oneToOne: boolean,
  { match }: Thresholds,
): string | undefined {
  if (oneToOne || !(single?.a || single?.b) || match > 0.5) return undefined;
  return "At a match threshold of 0.5 or less, two rivals for one record could both be matches. Raise it, or do Linkage 1:1.";
}

export async function fieldOf(project: Project, oneToOne: boolean, unmatch: number): Promise<Field> {
  const method = methodOf(project, oneToOne);
  const floor = method ? Math.min(ONE_TO_ONE_FLOOR, unmatch) : unmatch;
  const links = method ? (await linksOf(project, method, floor)).pairs : undefined;
  const candidates = await scoredFrom(project, floor);
  const standing = await applyDecisions(project, candidates, links);
  const free = links ? shareFree(await linkageOf(project), links) : 1;
  const model = await modelOf(project);
  const weak = model.distribution().filter(({ p }) => p < floor);
  const { matches, possible } = tallyStanding(standing, { unmatch: 0, match: 0 });
  const expected = matches.expected + possible.expected + free * expectedMatches(weak) + (model.outside ?? 0);
  return { floor, pairs: links ?? candidates, standing, free, expected };
}

/** A pair that lost to a link is no missed match. A weak pair can be one only as often as both its records are free. */
function shareFree({ a, b, deduplicate }: Linkage, links: PairList): number {
  const taken = links.a.length * (deduplicate ? 2 : 1);
  return (1 - taken / (a.keys.length || 1)) * (1 - taken / (b.keys.length || 1));
}

export interface Decision extends Verdicts {
  counts: DecisionCounts;
  /** What review asks of the clusters. */
  together: PairList;
  apart: PairList;
  review?: ReviewOutcome;
}

export async function decide(project: Project, oneToOne: boolean, thresholds: Thresholds): Promise<Decision> {
  const { pairs, standing, expected } = await fieldOf(project, oneToOne, thresholds.unmatch);
  const reviewed = standing.inForce.length + standing.setAside.length > 0;
  return {
    matches: matchesOf(standing, thresholds),
    possible: possibleOf(standing, thresholds),
    counts: countsOf(tallyStanding(standing, thresholds), expected),
    together: standing.accepted,
    apart: withVerdict(standing.inForce, "non-match"),
    review: reviewed
      ? reviewOutcome(standing, standing.contested, scoredBetween(pairs, thresholds.match))
      : undefined,
  };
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

export function countsOf(
  { matches, possible }: Record<keyof Verdicts, Tally>,
  expected: number,
): DecisionCounts {
  return {
    matches: matches.pairs,
    possible: possible.pairs,
    trueMatches: matches.expected,
    truePossible: possible.expected,
    falseMatchRate: matches.pairs > 0 ? 1 - matches.expected / matches.pairs : 0,
    missedMatchRate: expected > 0 ? Math.max(0, 1 - matches.expected / expected) : 0,
  };
}
