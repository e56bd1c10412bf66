import { Z } from "../review/sample.ts";
import { combined, type Interval } from "./estimate.ts";

/** Chapman's (1951) dual-system estimate of the entities in either file or in neither. */
export const chapmanEstimate = (countA: number, countB: number, matches: number): number =>
  ((countA + 1) * (countB + 1)) / (matches + 1) - 1;

/** With an interval for both the errors of linkage, in `truePairs`, and the chance of being in a file (Seber's variance). */
export function populationInterval(countA: number, countB: number, truePairs: Interval): Interval {
  const possible = (matches: number): number => Math.max(0, Math.min(matches, countA, countB));
  const m = possible(truePairs.estimate);
  const spread =
    Z * Math.sqrt(((countA + 1) * (countB + 1) * (countA - m) * (countB - m)) / ((m + 1) ** 2 * (m + 2)));
  const { estimate, low, high } = combined(
    [truePairs, { estimate: 0, low: -spread, high: spread }],
    (matches, chance) => chapmanEstimate(countA, countB, possible(matches)) + chance,
  );
  return {
    estimate: Math.round(estimate),
    low: Math.round(Math.max(low, countA + countB - possible(truePairs.high))),
    high: Math.round(high),
  };
}
