import { indexesWhere } from "../columns/arrays.ts";
import { mix } from "../random.ts";
import { type PairList, pickPairs } from "../space/pair-list.ts";
import type { Verdict } from "./apply-review.ts";

const SEED = 0x52454c41;

/** The 97.5th percentile of the normal distribution. */
export const Z = 1.959963984540054;

/**
 * The first `size` pairs in a seeded random order. A pair's place follows from its own two rows, so a larger
 * sample begins with the smaller one, and other thresholds keep most of it.
 */
export function samplePairs(pairs: PairList, size: number): PairList {
  const { a, b } = pairs;
  const ticket = (i: number): number => (mix(mix(a[i] ^ SEED) + b[i]) >>> 0) / 2 ** 32;
  for (let share = (2 * size + 1) / a.length; ; share *= 2) {
    const drawn = indexesWhere(a.length, (i) => ticket(i) < share);
    if (drawn.length < size && share < 1) continue;
    return pickPairs(pairs, drawn.sort((x, y) => ticket(x) - ticket(y) || x - y).subarray(0, size));
  }
}

/** The 95% score interval of a proportion (Wilson 1927). */
export function wilsonInterval(successes: number, trials: number): { low: number; high: number } {
  const centre = (successes + Z ** 2 / 2) / (trials + Z ** 2);
  const half = (Z * Math.sqrt((successes * (trials - successes)) / trials + Z ** 2 / 4)) / (trials + Z ** 2);
  return { low: successes === 0 ? 0 : centre - half, high: successes === trials ? 1 : centre + half };
}

export interface SampledPrecision {
  reviewed: number;
  unsure: number;
  precision: number;
  low: number;
  high: number;
}

/**
 * Estimates precision from the verdicts on a sample, given in the sample's order. Verdicts after the first
 * undecided pair are left out, because the reviewer picked those pairs and they are no longer a random
 * sample. An unsure pair counts as false for the lower limit, true for the upper, and half for the estimate.
 */
export function sampledPrecision(verdicts: readonly (Verdict | undefined)[]): SampledPrecision | undefined {
  const reviewed = [...verdicts, undefined].indexOf(undefined);
  if (reviewed === 0) return undefined;
  const count = (wanted: Verdict): number =>
    verdicts.slice(0, reviewed).filter((verdict) => verdict === wanted).length;
  const [right, unsure] = [count("match"), count("unsure")];
  return {
    reviewed,
    unsure,
    precision: (right + unsure / 2) / reviewed,
    low: wilsonInterval(right, reviewed).low,
    high: wilsonInterval(right + unsure, reviewed).high,
  };
}
