import type { Feature } from "./features.ts";
import { MISSING } from "./grader.ts";
import { EXACT } from "./kinds/kind.ts";

/**
 * A latent class of pairs, within which the variables are independent. Besides the matches and the random pairs,
 * there are related pairs (housemates, namesakes), and matches that differ as a group (people who moved).
 */
export interface PairClass {
  role: "random" | "related" | "match";
  /** Of all the pairs of the cross product. */
  share: number;
  /** For each variable, the probability of each level. */
  levels: number[][];
  /** For each variable, whether equal values are equal by chance, and so mostly common ones. */
  byChance: boolean[];
}

/** The files in which a record has at most one match. */
export interface Single {
  a: boolean;
  b: boolean;
}

/** The first class is that of the random pairs, and the second that of the plain matches. */
export interface Mixture {
  classes: PairClass[];
  single: Single;
}

export const matchShare = (classes: readonly PairClass[]): number =>
  classes.reduce((sum, { role, share }) => sum + (role === "match" ? share : 0), 0);

/** The m probabilities: each level's probability over all the classes of matches. */
export function matchLevels(classes: readonly PairClass[]): number[][] {
  const matches = classes.filter(({ role }) => role === "match");
  const total = matchShare(classes);
  return classes[0].levels.map((levels, i) =>
    levels.map((_, level) =>
      matches.reduce((sum, one) => sum + (one.share / total) * one.levels[i][level], 0),
    ),
  );
}

/** The share of all pairs that are of the class and have these levels. */
export function densityOf(one: PairClass, levels: ArrayLike<number>, from = 0): number {
  let density = one.share;
  for (let i = 0; i < one.levels.length; i++)
    if (levels[from + i] !== MISSING) density *= one.levels[i][levels[from + i]];
  return density;
}

/** The variables, as bits, on which a pair with these levels is equal by chance if it is of the class. */
export function chanceMask(one: PairClass, levels: ArrayLike<number>, from = 0): number {
  let mask = 0;
  for (let i = 0; i < one.byChance.length; i++)
    if (one.byChance[i] && levels[from + i] === EXACT) mask |= 1 << i;
  return mask;
}

/** What a record's own values make of a class's density, for the variables of a `chanceMask`. */
export function commonnessOf(features: readonly Feature[], mask: number, a: number): number {
  let product = 1;
  for (let left = mask; left !== 0; left &= left - 1) {
    const { values, commonness } = features[31 - Math.clz32(left & -left)];
    product *= commonness[values.a[a]];
  }
  return product;
}

/**
 * What turns the odds of a lone pair into its weight in competition: the prior is then over the records that are
 * still free, not over all of them.
 */
export function competitionFactor(single: Single, matches: number, countA: number, countB: number): number {
  const factor = (count: number): number => count / Math.max(count - matches, 1 + 0.001 * count);
  return (single.a ? factor(countA) : 1) * (single.b ? factor(countB) : 1);
}
