import { choose } from "../choose.ts";
import type { Comparison } from "./comparison.ts";
import { dice } from "./functions/dice.ts";
import { equality } from "./functions/equality.ts";
import { inclusion3Grams } from "./functions/inclusion-3grams.ts";
import { jaro } from "./functions/jaro.ts";
import { jaroWinkler } from "./functions/jaro-winkler.ts";
import { levenshtein } from "./functions/levenshtein.ts";
import { numericComparison } from "./functions/numeric.ts";
import { soundex } from "./functions/soundex.ts";
import { threeGrams } from "./functions/three-grams.ts";
import { windowEquality } from "./functions/window-equality.ts";

export const COMPARISONS: readonly Comparison[] = [
  equality,
  numericComparison,
  threeGrams,
  dice,
  jaro,
  jaroWinkler,
  levenshtein,
  soundex,
  windowEquality,
  inclusion3Grams,
];

export const findComparison = (name: string): Comparison => choose("comparison function", name, COMPARISONS);
