import { type Dictionary, valuesOf } from "../columns/dictionary.ts";

/** Allows for rounding error: two values agree if similarity >= threshold − TOLERANCE. */
export const TOLERANCE = 1e-9;

/**
 * A comparison function of guide section 10.2. `similarity` defines it; the optional `matcher` must reach the
 * same decisions, faster.
 */
export interface Comparison {
  name: string;
  /** The parameter that the user gives: none, a minimum similarity, or the width of a window. */
  setting: "none" | "threshold" | "window";
  /** From 0 to 1, for two values that are not missing. */
  similarity(a: string, b: string, window: number): number;
  matcher?(dictionary: Dictionary, setting: number): Matcher | undefined;
}

/** The most pairs that `sift` is given at once. So many meet the common values again while those are in the cache. */
export const BATCH = 32_768;

/** Writes the places of the pairs of codes that may agree, and gives their number. A missing value agrees with none. */
export type Sift = (xs: Int32Array, ys: Int32Array, places: Int32Array, count: number) => number;

/** Decides agreement between the codes of one dictionary. */
export interface Matcher {
  agrees(x: number, y: number): boolean;
  sift?: Sift;
  /** Present if comparing one value with many at once is faster than calling `agrees` for each. */
  bulk?: BulkMatcher;
}

export interface BulkMatcher {
  /** Sets the distinct codes to scan, at most `TILE_COLUMNS` of them. */
  load(codes: Int32Array, count: number): void;
  /** Brings into the cache the values that `scan` will be given. */
  readAhead?(codes: Int32Array, count: number): void;
  /** Writes the places, among the loaded codes, of those that agree with `x`, and returns their number. */
  scan(x: number, hits: Int32Array): number;
}

function agreesPlainly(comparison: Comparison, a: string, b: string, setting: number): boolean {
  return (
    comparison.similarity(a, b, setting) >= (comparison.setting === "threshold" ? setting : 1) - TOLERANCE
  );
}

export function matcherOf(comparison: Comparison, dictionary: Dictionary, setting: number): Matcher {
  const fast = comparison.matcher?.(dictionary, setting);
  if (fast) return fast;
  const values = valuesOf(dictionary);
  return { agrees: (x, y) => agreesPlainly(comparison, values[x], values[y], setting) };
}

export function bulkMatcherOf({ agrees, bulk }: Matcher): BulkMatcher {
  if (bulk) return bulk;
  let loaded: Int32Array = new Int32Array(0);
  return {
    load(codes, count) {
      loaded = codes.subarray(0, count);
    },
    scan(x, hits) {
      let found = 0;
      for (let i = 0; i < loaded.length; i++) if (agrees(x, loaded[i])) hits[found++] = i;
      return found;
    },
  };
}
