import { EM, NEARLY_EMPTY, WORDS } from "./constants.ts";
import type { Dependence } from "./fit/dependence.ts";
import type { Overlap } from "./fit/overlaps.ts";
import type { Cutoffs } from "./levels/levels.ts";

/** The files in which a record has at most one match. */
export interface Cardinality {
  a: boolean;
  b: boolean;
}

/** The fitted model of one variable. `m` and `u` are by level; a level that it cannot have has 0 for both. */
export interface VariableModel {
  name: string;
  cutoffs: Cutoffs;
  m: number[];
  u: number[];
  /** For a guarded variable, by band of the other variables' weight: the most that they may count, in bits. */
  ceilings?: number[];
}

/** All that is needed to score a pair. */
export interface Parameters {
  /** The share of the matches among all the pairs of the cross product. */
  share: number;
  cardinality: Cardinality;
  variables: VariableModel[];
  dependences: Dependence[];
  overlaps: Overlap[];
  /** The bits added to a pair, by the number of variables on which it is unequal. */
  errors: number[];
  /** Where the model was fitted on earlier versions of the files: the priors that it had there. */
  priors?: Priors;
}

/** The log2 odds of a match for a pair about which nothing is known: alone, and among the records still free. */
export interface Priors {
  lone: number;
  competing: number;
}

export type Weighting = Pick<Parameters, "variables" | "dependences" | "overlaps" | "errors">;

/** To the digits that a project stores, so that a reopened model gives the same scores. */
export function rounded({
  share,
  cardinality,
  variables,
  dependences,
  overlaps,
  errors,
}: Parameters): Parameters {
  const chance = (value: number): number => Number(value.toPrecision(6));
  const bits = (value: number): number => Number(value.toFixed(2)) + 0;
  return {
    share: chance(share),
    cardinality,
    variables: variables.map(({ name, cutoffs, m, u, ceilings }) => ({
      name,
      cutoffs,
      m: m.map(chance),
      u: u.map(chance),
      ceilings: ceilings?.map(bits),
    })),
    dependences: dependences.map((dependence) => ({ ...dependence, weights: dependence.weights.map(bits) })),
    overlaps,
    errors: errors.map(bits),
  };
}

export const cutoffsIn = (variables: readonly { cutoffs: Cutoffs }[]): Cutoffs[] =>
  variables.map(({ cutoffs }) => cutoffs);

/** log2(m/u) for each level, and 0 for a missing value. */
export const weightsOf = ({ m, u }: Pick<VariableModel, "m" | "u">): Float64Array =>
  Float64Array.from([...m, 0], (chance, level) => (chance > 0 ? Math.log2(chance / u[level]) : 0));

/** The texts divide the trust in single words between them, as they tend to repeat one another. */
export const wordShareOf = (columns: readonly { kind: string; present: number }[]): number =>
  WORDS.share /
  (columns.filter(({ kind, present }) => kind === "text" && present > NEARLY_EMPTY).length || 1);

/**
 * The factor by which a pair's prior odds rise under 1:1, 1:N or N:1, where the prior is over the records that are
 * still free, not over all of them.
 */
export function competitionFactor(
  single: Cardinality,
  matches: number,
  countA: number,
  countB: number,
): number {
  const factor = (count: number): number => count / Math.max(count - matches, 1 + EM.leastFree * count);
  return (single.a ? factor(countA) : 1) * (single.b ? factor(countB) : 1);
}
