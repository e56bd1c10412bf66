import { formatCount } from "../../words.ts";
import { RARITIES } from "../constants.ts";

// The levels of agreement, which are the same for every variable. Most lie on three ladders: step k of a ladder holds
// the unequal pairs that are so alike that only one random pair in `RARITIES[k]` is.

export const STEPS = RARITIES.length;

export const EXACT = 0;
export const SWAPPED = 1;
/** The ladder of values that are spelt alike. */
export const ALIKE = 2;
export const DIFFERENT = ALIKE + STEPS;
/** Texts that are much the same but for one number, or one suffix such as Jr. */
export const OTHER_NUMBER = DIFFERENT + 1;
/** The ladder of other texts that each have a number that the other lacks, and of titles that lack each other's rarest words. */
export const CONFLICT = OTHER_NUMBER + 1;
/** The ladder of numbers, dates and places that lie close. */
export const CLOSE = CONFLICT + STEPS;
export const LEVELS = CLOSE + STEPS;
/**
 * A value is missing, which is no evidence either way.
 * @alias
 */
export const MISSING = LEVELS;

const LADDERS = [ALIKE, CONFLICT, CLOSE];

/** A level's step on its ladder: -1 for equal values, and `STEPS` for different ones. */
export const stepOf = (level: number): number =>
  level - (LADDERS.findLast((first) => first <= level) ?? level + 1);

/** The number of steps that are at least so rare. */
export const stepsFrom = (rarity: number): number => RARITIES.indexOf(rarity) + 1;

/** At each level, and last at `MISSING`: the sum of the pairs' probabilities, and that of their squares. */
export function sumsByLevel(
  levels: Uint8Array,
  p: Float64Array,
): Record<"matches" | "squares", Float64Array> {
  const [matches, squares] = [new Float64Array(LEVELS + 1), new Float64Array(LEVELS + 1)];
  for (let i = 0; i < p.length; i++) {
    matches[levels[i]] += p[i];
    squares[levels[i]] += p[i] * p[i];
  }
  return { matches, squares };
}

/** A set of levels as the bits of one number. */
export const asBits = (levels: readonly number[]): number =>
  levels.reduce((bits, level) => bits | (1 << level), 0);

/** By level, 1 if both values are there and are not equal. */
export const UNEQUAL = new Uint8Array(LEVELS + 1).fill(1, EXACT + 1, MISSING);

export const RARITY_NAMES = RARITIES.map((rarity) => `1 in ${formatCount(rarity)}`);

/** Projects store levels under these names. */
export const LEVEL_NAMES: readonly string[] = [
  "exact",
  "swapped",
  ...RARITY_NAMES.map((rarity) => `alike, ${rarity}`),
  "different",
  "one number differs",
  ...RARITY_NAMES.map((rarity) => `conflict, ${rarity}`),
  ...RARITY_NAMES.map((rarity) => `close, ${rarity}`),
  "missing",
];

/** For each measure by name, the distance below which a pair reaches each step. */
export type Cutoffs = Record<string, number[]>;
