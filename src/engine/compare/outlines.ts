// A summary of each value in four integers, which rules out most unlike pairs without a look at their symbols.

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
export const NEEDED_BYTES = 7 << 10;

/** The bound as a table: by the length of the common prefix, and by the two lengths. */
export function leastCommon({ size, factors }: Bound): Uint8Array {
  return new Uint8Array(NEEDED_BYTES).map((_, at) =>
    Math.max(0, Math.ceil(factors[at >> 10] * size((at >> 5) & LONGEST, at & LONGEST) - 1e-6)),
  );
}

/**
 * The first integer has a bit for each class of symbol (symbol mod 32) that occurs in the value, and the second says
 * where the value begins. The bytes of the other two are its first six symbols, a zero, and its length, up to 255.
 */
export function outlinesOf({ symbols, offsets }: Letters): Int32Array {
  const outlines = new Int32Array(4 * offsets.length);
  const bytes = new Uint8Array(outlines.buffer);
  for (let code = 0; code + 1 < offsets.length; code++) {
    const [start, length] = [offsets[code], offsets[code + 1] - offsets[code]];
    outlines[4 * code + 1] = start;
    for (let i = 0; i < length; i++) outlines[4 * code] |= 1 << symbols[start + i];
    for (let i = 0; i < Math.min(length, 6); i++) bytes[16 * code + 8 + i] = symbols[start + i];
    bytes[16 * code + 15] = Math.min(length, 255);
  }
  return outlines;
}

const equalBytes = (difference: number): number => (31 - Math.clz32(difference & -difference)) >> 3;

// prettier-ignore
export function siftByOutline(
  outlines: Int32Array, least: Uint8Array,
  xs: Int32Array, ys: Int32Array, places: Int32Array, count: number,
): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const x = 4 * xs[i];
    const y = 4 * ys[i];
    if ((x | y) < 0) continue;
    const lengthX = outlines[x + 3] >>> 24;
    const lengthY = outlines[y + 3] >>> 24;
    // An upper bound on the common symbols: each class of symbol that occurs in only one of the two values
    // leaves at least one of that value's symbols unpaired.
    const leftX = lengthX - popcount(outlines[x] & ~outlines[y]);
    const leftY = lengthY - popcount(outlines[y] & ~outlines[x]);
    // Bytes may be equal by chance, or past a value's end, which only loosens the bound.
    const first = outlines[x + 2] ^ outlines[y + 2];
    const prefix = first === 0 ? 4 + equalBytes((outlines[x + 3] ^ outlines[y + 3]) | (1 << 16)) : equalBytes(first);
    const needed = least[(prefix << 10) | (Math.min(lengthX, LONGEST) << 5) | Math.min(lengthY, LONGEST)];
    places[kept] = i;
    kept += +(x === y || Math.min(leftX, leftY) >= needed);
  }
  return kept;
}
