import { cleanValue, DEFAULT_MISSING } from "./engine/columns/dataset.ts";
import { findComparison } from "./engine/compare/registry.ts";

/**
 * The similarity of two values, from 0 to 1, under a comparison function of RELAIS: Equality, NumericComparison,
 * 3Grams, Dice, Jaro, JaroWinkler, Levenshtein, Soundex, WindowEquality or Inclusion3Grams.
 * Values are trimmed and put in NFC. A missing value gives 0. `window` is for WindowEquality alone.
 */
export function similarity(metric: string, a: string, b: string, window = 0): number {
  const comparison = findComparison(metric);
  const values = [cleanValue(a), cleanValue(b)];
  if (values.some((value) => value === "" || DEFAULT_MISSING.includes(value))) return 0;
  return comparison.similarity(values[0], values[1], window);
}
