// A summary of each value in two integers, which rules out most unlike pairs without a look at their symbols.

import { popcount } from "../columns/arrays.ts";
import type { Letters } from "./letters.ts";

/**
 * What two values must have in common to agree: at least `factors[prefix] * size(lengthA, lengthB)` symbols,
 * counted with repeats, where `prefix` is the length of their common prefix, up to 6.
 */
export interface Bound {
  /** Never falls as a length grows, and is never above the greater length. */
  size(lengthA: number, lengthB: number): number;
  /** One factor for each prefix length from 0 to 6. They must not increase with the length. */
  factors: readonly number[];
  /** For Jaro and Jaro-Winkler, which the kernel can score: the least score, and the weight of a prefix's symbol. */
  jaro?: { least: number; boost: number };
}

export const flatBound = (factor: number, size: Bound["size"]): Bound => ({
  size,
  factors: Array(7).fill(factor),
});

/** Tables by length go up to this, and take longer values to be so long. */
export const LONGEST = 31;
export const NEEDED_BYTES = 4 << 10;

/** The bound as a table: by how many of the first three symbols are equal, and by the two lengths. */
export function leastCommon({ size, factors }: Bound): Uint8Array {
  return new Uint8Array(NEEDED_BYTES).map((_, at) =>
    Math.max(0, Math.ceil(factors[[0, 1, 2, 6][at >> 10]] * size((at >> 5) & LONGEST, at & LONGEST) - 1e-6)),
  );
}

/**
 * Two integers that summarise each value. The first has a bit for each class of symbol (symbol mod 32) that
 * occurs in the value. The second has the low bytes of the first three symbols, and then the length, up to 255.
 */
export function outlinesOf({ symbols, offsets }: Letters): Int32Array {
  const outlines = new Int32Array(2 * offsets.length);
  for (let code = 0; code + 1 < offsets.length; code++) {
    for (let i = offsets[code]; i < offsets[code + 1]; i++) outlines[2 * code] |= 1 << symbols[i];
    const start = offsets[code];
    const prefix =
      ((symbols[start] & 255) << 16) | ((symbols[start + 1] & 255) << 8) | (symbols[start + 2] & 255);
    outlines[2 * code + 1] = (prefix << 8) | Math.min(offsets[code + 1] - start, 255);
  }
  return outlines;
}

// prettier-ignore
export function siftByOutline(
  outlines: Int32Array, least: Uint8Array,
  xs: Int32Array, ys: Int32Array, places: Int32Array, count: number,
): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const x = 2 * xs[i];
    const y = 2 * ys[i];
    if ((x | y) < 0) continue;
    places[kept] = i;
    const classesX = outlines[x];
    const classesY = outlines[y];
    const restX = outlines[x + 1];
    const restY = outlines[y + 1];
    // An upper bound on the common symbols: each class of symbol that occurs in only one of the two values
    // leaves at least one of that value's symbols unpaired.
    const leftX = (restX & 255) - popcount(classesX & ~classesY);
    const leftY = (restY & 255) - popcount(classesY & ~classesX);
    // Symbols past a value's end may be equal by chance, which only loosens the bound.
    const prefix = Math.clz32((restX ^ restY) | 255) >> 3;
    const needed = least[(prefix << 10) | (Math.min(restX & 255, LONGEST) << 5) | Math.min(restY & 255, LONGEST)];
    kept += +(x === y || Math.min(leftX, leftY) >= needed);
  }
  return kept;
}
