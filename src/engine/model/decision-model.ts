import type { PairList } from "../space/pair-list.ts";
import type { WorkerPool } from "../worker-pool.ts";
import type { ScoredPairs } from "./scored.ts";
import type { Thresholds } from "./thresholds.ts";

/** What every decision model answers, so that results, review and charts need not know which one it is. */
export interface DecisionModel {
  /** False for rules, where r is the rule's weight, p is 1 or 0, and thresholds mean nothing. */
  readonly probabilistic: boolean;
  readonly defaultThresholds: Thresholds;
  /** The files in which a record has at most one match, if the model itself enforces that. */
  readonly single?: { a: boolean; b: boolean };
  /** Set by a model that stores its scored pairs: it has every pair with p at least this, and no others. */
  readonly lowestKept?: number;
  /** The true pairs expected outside the search space, where the model estimates them. */
  readonly outside?: number;
  /**
   * All the pairs with p >= `floor`. The model may use a lower floor if that costs little, and returns the
   * floor that it used.
   */
  scoreFrom(floor: number, pool: WorkerPool): Promise<ScoredFrom>;
  /** The scores of the given pairs, in their order. NaN where a pair's block has no model. */
  scorePairs(pairs: PairList): ScoredPairs;
  explain(a: number, b: number): Explanation;
  /** The scored pairs of the search space in classes, by rising p. */
  distribution(): ScoreClass[];
  /**
   * The m, u and weight of each comparison level. If each block has a model, they are averaged over blocks.
   */
  levels(): LevelWeight[];
}

export interface ScoredFrom {
  floor: number;
  pairs: ScoredPairs;
}

/** Weights are in bits: log2(m/u). Those of the terms add up to log2(r); under rules they are all 0. */
export interface Explanation {
  terms: { variable: string; level: string; weight: number }[];
  /** The log2 odds of a match before any comparison. */
  prior: number;
  r: number;
  p: number;
}

export interface ScoreClass {
  r: number;
  p: number;
  pairs: number;
  /** The share of the matches, and of the non-matches, that the model puts in the class. */
  m: number;
  u: number;
}

export interface LevelWeight {
  variable: string;
  level: string;
  m: number;
  u: number;
  weight: number;
}

export const pairsFrom = (classes: readonly ScoreClass[], floor: number): number =>
  classes.reduce((sum, { p, pairs }) => sum + (p >= floor ? pairs : 0), 0);

export const expectedMatches = (classes: readonly ScoreClass[]): number =>
  classes.reduce((sum, { p, pairs }) => sum + p * pairs, 0);
