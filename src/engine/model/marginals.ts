import { bitOf } from "../compare/condition.ts";

/** The Fellegi-Sunter parameters: each variable's chance of agreeing among matches and among non-matches. */
export interface Marginals {
  m: number[];
  u: number[];
  /** The share of matches among the pairs. */
  p: number;
}

export interface PatternScore {
  m: number;
  u: number;
  r: number;
  p: number;
}

/** Keeps probabilities off 0 and 1, so that the weight of thirty variables is still finite. */
const MARGIN = 1e-10;

export const chanceOf = (agreeing: number, bit: number): number =>
  Math.max(MARGIN, bit === 1 ? agreeing : 1 - agreeing);

/**
 * Multiplied in rising order, so that equal evidence on different variables rounds alike and is seen as a
 * tie.
 */
function patternChance(agreeing: readonly number[], pattern: number): number {
  return agreeing
    .map((chance, i) => chanceOf(chance, bitOf(pattern, i, agreeing.length)))
    .sort((x, y) => x - y)
    .reduce((product, chance) => product * chance, 1);
}

export function scorePattern(marginals: Marginals, pattern: number): PatternScore {
  const m = patternChance(marginals.m, pattern);
  const u = patternChance(marginals.u, pattern);
  const r = m / u;
  return { m, u, r, p: 1 / (1 + (1 - marginals.p) / (marginals.p * r)) };
}

/** The average of several blocks' marginals: m weighted by their matches, u by their non-matches. */
export function averageMarginals(blocks: readonly { marginals: Marginals; pairs: number }[]): Marginals {
  const average = (value: (of: Marginals) => number, share: (of: Marginals) => number): number =>
    blocks.reduce((sum, { marginals, pairs }) => sum + pairs * share(marginals) * value(marginals), 0) /
    blocks.reduce((sum, { marginals, pairs }) => sum + pairs * share(marginals), 0);
  const variables = [...blocks[0].marginals.m.keys()];
  // prettier-ignore
  return {
    m: variables.map((i) => average(({ m }) => m[i], ({ p }) => p)),
    u: variables.map((i) => average(({ u }) => u[i], ({ p }) => 1 - p)),
    p: average(({ p }) => p, () => 1),
  };
}
