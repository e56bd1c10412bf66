import { gatherInto, popcount, prefetchVia } from "../columns/arrays.ts";
import { viewOf } from "../columns/dictionary.ts";
import { TILE_COLUMNS } from "../space/visit.ts";
import type { BulkMatcher, Matcher } from "./comparison.ts";
import { type Kernel, newKernel } from "../kernel.ts";
import { type Letters, lowBytes, WORD } from "./letters.ts";

/**
 * What two values must have in common to agree: at least `factors[prefix] * size(lengthA, lengthB)` symbols,
 * counted with repeats, where `prefix` is the length of their common prefix, up to 6.
 */
interface Bound {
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

// The memory of the kernel, as assembly/prefilter.ts describes it.
const FACTORS = 0;
const SIZES = 16;
const QUERY = 2048;
const SURVIVORS = 4096;
const SPANS = SURVIVORS + 4 * TILE_COLUMNS;
const SYMBOLS = SPANS + (4 + 39) * TILE_COLUMNS;
const LONGEST = 31;
/** A longer value could overflow the byte that counts a symbol. */
const LONGEST_COUNTED = 255;
/** After the room for single values comes that for all of them, where a span can still say where each lies. */
const WHOLE = SYMBOLS + (LONGEST_COUNTED + 1) * (TILE_COLUMNS + 1);
const isWhole = ({ symbols }: Letters): boolean => WHOLE + symbols.length < 2 ** 24;

/**
 * A matcher that sifts pairs by the bound before they are scored. Its bulk matcher tests values sixteen at a time.
 */
export function prefiltered(letters: Letters, bound: Bound, agrees: Matcher["agrees"]): Matcher {
  let outlines: Int32Array | undefined;
  const kernel = newKernel(WHOLE + (isWhole(letters) ? letters.symbols.length + 2 * WORD : 0));
  const simd = kernel && new SimdPrefilter(kernel, letters, bound, agrees);
  const least = leastCommon(bound);
  return {
    agrees,
    bulk: simd,
    sift(xs, ys, places, count) {
      outlines ??= outlinesOf(letters);
      const kept = siftByOutline(outlines, least, xs, ys, places, count);
      return simd ? simd.sift(xs, ys, places, kept) : kept;
    },
  };
}

/** The bound as a table: by whether the first symbols differ, and by the two lengths, which are cut to `LONGEST`. */
function leastCommon({ size, factors }: Bound): Uint8Array {
  return new Uint8Array(2 << 10).map((_, at) =>
    Math.max(0, Math.ceil(factors[at >> 10 ? 0 : 6] * size((at >> 5) & LONGEST, at & LONGEST) - 1e-6)),
  );
}

// prettier-ignore
function siftByOutline(
  outlines: Int32Array, least: Uint8Array,
  xs: Int32Array, ys: Int32Array, places: Int32Array, count: number,
): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const place = (places[kept] = places[i]);
    const x = 2 * xs[place];
    const y = 2 * ys[place];
    if (x === y) {
      kept++;
      continue;
    }
    const classesX = outlines[x];
    const classesY = outlines[y];
    const restX = outlines[x + 1];
    const restY = outlines[y + 1];
    // An upper bound on the common symbols: each class of symbol that occurs in only one of the two values
    // leaves at least one of that value's symbols unpaired.
    const leftX = (restX >>> 8) - popcount(classesX & ~classesY);
    const leftY = (restY >>> 8) - popcount(classesY & ~classesX);
    const unlike = +(((restX ^ restY) & 255) !== 0);
    const needed = least[(unlike << 10) | (Math.min(restX >>> 8, LONGEST) << 5) | Math.min(restY >>> 8, LONGEST)];
    kept += ~((leftX - needed) | (leftY - needed)) >>> 31;
  }
  return kept;
}

/**
 * Two integers that summarise each value. The first has a bit for each class of symbol (symbol mod 32) that
 * occurs in the value. The second is `length << 8`, plus the low byte of the first symbol.
 */
function outlinesOf({ symbols, offsets }: Letters): Int32Array {
  const outlines = new Int32Array(2 * offsets.length);
  for (let code = 0; code + 1 < offsets.length; code++) {
    for (let i = offsets[code]; i < offsets[code + 1]; i++) outlines[2 * code] |= 1 << symbols[i];
    outlines[2 * code + 1] = ((offsets[code + 1] - offsets[code]) << 8) | (symbols[offsets[code]] & 255);
  }
  return outlines;
}

/** Whether the kernel can score a value of this length, as `copy` gives it. */
const isScored = (length: number): boolean => length > 0 && length <= WORD;

class SimdPrefilter implements BulkMatcher {
  private readonly survivors: Int32Array;
  private readonly spans: Int32Array;
  private readonly words: Int32Array;
  private readonly symbols: Uint8Array;
  private readonly view: DataView;
  private readonly jaro: NonNullable<Bound["jaro"]>;
  private codes: Int32Array = new Int32Array(0);
  private count = 0;
  private readonly whole: boolean;

  constructor(
    private readonly kernel: Kernel,
    private readonly letters: Letters,
    { size, factors, jaro }: Bound,
    private readonly agrees: Matcher["agrees"],
  ) {
    const { symbols } = letters;
    const inBytes = symbols instanceof Uint8Array;
    const bytes = new Uint8Array(kernel.buffer);
    this.words = new Int32Array(kernel.buffer);
    this.survivors = new Int32Array(kernel.buffer, SURVIVORS, TILE_COLUMNS);
    this.spans = new Int32Array(kernel.buffer, SPANS, TILE_COLUMNS);
    this.symbols = inBytes ? symbols : lowBytes(symbols);
    this.view = viewOf(this.symbols);
    this.whole = isWhole(letters);
    if (this.whole) bytes.set(this.symbols, WHOLE);
    // Low bytes alone give a bound, but no score.
    this.jaro = inBytes && jaro ? jaro : { least: 0, boost: 0 };
    // Rounding down only loosens the bound.
    const byte = (value: number): number => Math.max(0, Math.min(255, Math.floor(value - 1e-6)));
    factors.forEach((factor, prefix) => (bytes[FACTORS + prefix] = byte(127 * factor)));
    for (let a = 1; a <= LONGEST; a++)
      for (let b = 1; b <= LONGEST; b++) bytes[SIZES + 32 * a + b] = byte(8 * size(a, b));
  }

  load(codes: Int32Array, count: number): void {
    this.codes = codes;
    this.count = count;
    this.setSpans(codes, count);
    this.kernel.loadValues(count);
  }

  readAhead(codes: Int32Array, count: number): void {
    prefetchVia(this.symbols, this.letters.offsets, codes, count);
  }

  /** Tells the kernel where some values lie, after copying them if it does not have them all. */
  private setSpans(codes: Int32Array, count: number): void {
    const { spans } = this;
    const { offsets } = this.letters;
    if (this.whole) {
      gatherInto(spans, offsets, codes, count);
      for (let i = 0; i < count; i++) {
        const length = offsets[codes[i] + 1] - spans[i];
        spans[i] = ((WHOLE + spans[i]) << 8) | (length > LONGEST_COUNTED ? 0 : length);
      }
      return;
    }
    this.readAhead(codes, count);
    for (let i = 0, at = SYMBOLS; i < count; i++) {
      const length = this.copy(codes[i], at);
      spans[i] = (at << 8) | length;
      at += (length + 3) & ~3;
    }
  }

  scan(x: number, hits: Int32Array): number {
    const { survivors, spans, codes, agrees, jaro } = this;
    const length = this.copy(x, QUERY);
    const passed = this.kernel.prefilter(length, this.count, jaro.boost, jaro.least);
    let found = 0;
    for (let i = 0; i < passed; i++) {
      const y = codes[survivors[i]];
      const scored = jaro.least > 0 && isScored(length) && isScored(spans[survivors[i]] & 255);
      if (scored || x === y || agrees(x, y)) hits[found++] = survivors[i];
    }
    return found;
  }

  /** Leaves out the pairs that the kernel scores too low. It overwrites the loaded values. */
  sift(xs: Int32Array, ys: Int32Array, places: Int32Array, count: number): number {
    const { survivors, jaro } = this;
    if (jaro.least <= 0) return count;
    let kept = 0;
    for (let from = 0; from < count; from += TILE_COLUMNS / 2) {
      const some = Math.min(TILE_COLUMNS / 2, count - from);
      gatherInto(survivors, xs, places.subarray(from), some);
      gatherInto(survivors.subarray(some), ys, places.subarray(from), some);
      this.setSpans(survivors, 2 * some);
      const alike = this.kernel.alikePairs(some, jaro.boost, jaro.least);
      for (let i = 0; i < alike; i++) places[kept++] = places[from + survivors[i]];
    }
    return kept;
  }

  /**
   * Copies a value to the kernel, and gives its length. One too long to count gets a length of 0, which needs no common
   * symbols and so always passes.
   */
  private copy(code: number, to: number): number {
    const { words, view } = this;
    const start = this.letters.offsets[code];
    const length = this.letters.offsets[code + 1] - start;
    if (length > LONGEST_COUNTED) return 0;
    const at = to >> 2;
    words[at] = view.getInt32(start, true);
    words[at + 1] = view.getInt32(start + 4, true);
    words[at + 2] = view.getInt32(start + 8, true);
    for (let j = 12; j < length; j += 4) words[at + (j >> 2)] = view.getInt32(start + j, true);
    return length;
  }
}
