import { formatCount } from "../../words.ts";
import { RARITIES } from "../constants.ts";

// The levels of agreement, which are the same for every variable.

export const EXACT = 0;
export const SWAPPED = 1;
/** Level `RAREST + k` holds the unequal pairs so alike that only one random pair in `RARITIES[k]` is. */
export const RAREST = 2;
export const DIFFERENT = RAREST + RARITIES.length;
/** Texts that are much the same but for one number, or one suffix such as Jr. */
export const OTHER_NUMBER = DIFFERENT + 1;
/** Level `CONFLICT + k` is level `RAREST + k` of other texts that each have a number that the other lacks. */
export const CONFLICT = OTHER_NUMBER + 1;
export const LEVELS = CONFLICT + RARITIES.length;
/** A value is missing, which is no evidence either way. */
export const MISSING = LEVELS;

export const isUnequal = (level: number): boolean => level !== EXACT && level !== MISSING;

const alike = RARITIES.map((rarity) => `alike, 1 in ${formatCount(rarity)}`);

/** Projects store levels under these names. */
export const LEVEL_NAMES: readonly string[] = [
  "exact",
  "swapped",
  ...alike,
  "different",
  "one number differs",
  ...alike.map((name) => `${name}, numbers differ`),
  "missing",
];

/** For each measure by name, the distance below which a pair reaches each of the `RARITIES`. */
export type Cutoffs = Record<string, number[]>;
