import { type Dictionary, valuesOf } from "../columns/dictionary.ts";

/** A similarity agrees with a threshold when it is no more than this below it. */
export const TOLERANCE = 1e-9;

/** A comparison function of guide section 10.2. Only `similarity` defines it; `matcher` is a faster way there. */
export interface Comparison {
  name: string;
  /** What the user sets beside it: nothing, a least similarity, or the width of a window. */
  setting: "none" | "threshold" | "window";
  /** From 0 to 1, for two values that are not missing. */
  similarity(a: string, b: string, window: number): number;
  matcher?(dictionary: Dictionary, setting: number): Matcher | undefined;
}

/** Decides agreement between the codes of one dictionary. */
export interface Matcher {
  agrees(x: number, y: number): boolean;
  /** Present where one value can be held against many faster than one by one. */
  bulk?: BulkMatcher;
}

export interface BulkMatcher {
  /** Sets the distinct codes to scan, at most `TILE_COLUMNS` of them. */
  load(codes: Int32Array, count: number): void;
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

export function scannerOf({ agrees, bulk }: Matcher): BulkMatcher {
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
