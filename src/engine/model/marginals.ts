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

export function scorePattern(marginals: Marginals, pattern: number): PatternScore {
  let m = 1;
  let u = 1;
  for (let i = 0; i < marginals.m.length; i++) {
    const bit = bitOf(pattern, i, marginals.m.length);
    m *= chanceOf(marginals.m[i], bit);
    u *= chanceOf(marginals.u[i], bit);
  }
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
