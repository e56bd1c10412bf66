import { sumOf } from "../../model/scored.ts";
import { IDLE } from "../constants.ts";
import { LEVELS, stepOf, STEPS, sumsByLevel } from "../levels/levels.ts";
import type { Compared } from "./evidence.ts";

/** Kullback and Leibler's divergence of one rate from another, in bits. */
const divergence = (seen: number, expected: number): number =>
  (seen && seen * Math.log2(seen / expected)) +
  (1 - seen && (1 - seen) * Math.log2((1 - seen) / (1 - expected)));

/**
 * Whether the matches are about as alike on a variable as random pairs are, by a likelihood-ratio test at each step of
 * rarity. `p` is each pair's probability. A variable that few matches have is never idle. `bitsPerMatch` is
 * what an idle one may still say.
 */
export function isIdle(
  { levels, shares, measured }: Pick<Compared, "levels" | "shares" | "measured">,
  p: Float64Array,
  bitsPerMatch = IDLE.bitsPerMatch,
): boolean {
  const { matches } = sumsByLevel(levels, p);
  const count = sumOf(matches.subarray(0, LEVELS));
  const upTo = (step: number, of: ArrayLike<number>): number =>
    shares.reduce((sum, _, level) => sum + (stepOf(level) < step ? of[level] : 0), 0);
  /** The most bits that a match gains at any step, against odds of agreeing that are `slack` times off chance. */
  const gain = (slack: number): number =>
    Math.max(
      ...Array.from({ length: STEPS + 1 }, (_, step) => {
        const seen = Math.min(1, upTo(step, matches) / count);
        const chance = Math.min(1, upTo(step, shares) + 1 / measured);
        const [low, high] = [1 / slack, slack].map((odds) => (odds * chance) / (1 - chance + odds * chance));
        return divergence(seen, Math.max(low, Math.min(seen, high)));
      }),
    );
  return count >= IDLE.fewestMatches && (count * gain(1) < IDLE.bits || gain(IDLE.odds) < bitsPerMatch);
}
