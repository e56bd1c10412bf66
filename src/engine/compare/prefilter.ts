import { gatherInto, prefetchVia } from "../columns/arrays.ts";
import { viewOf } from "../columns/dictionary.ts";
import { TILE_COLUMNS } from "../space/visit.ts";
import type { BulkMatcher, Matcher, Sift } from "./comparison.ts";
import { type Kernel, newKernel } from "../kernel.ts";
import { type Letters, lowBytes, WORD } from "./letters.ts";
import { type Bound, leastCommon, LONGEST, NEEDED_BYTES, outlinesOf, siftByOutline } from "./outlines.ts";

// The memory of the kernel, as assembly/prefilter.ts describes it.
const FACTORS = 0;
const SIZES = 16;
const QUERY = 2048;
const SURVIVORS = 4096;
const SPANS = SURVIVORS + 4 * TILE_COLUMNS;
const SYMBOLS = SPANS + (4 + 39) * TILE_COLUMNS;
/** A longer value could overflow the byte that counts a symbol. */
const LONGEST_COUNTED = 255;
/** After the room for single values comes that for all of them, where a span can still say where each lies. */
const WHOLE = SYMBOLS + (LONGEST_COUNTED + 1) * (TILE_COLUMNS + 1);
const isWhole = ({ symbols }: Letters): boolean => WHOLE + symbols.length < 2 ** 24;

/** What `siftPairs` needs lies after the symbols of a whole dictionary. */
function placesAfter({ symbols, offsets }: Letters): Record<"needed" | "outlines" | "end", number> {
  const needed = (WHOLE + symbols.length + 2 * WORD) & ~15;
  const outlines = needed + NEEDED_BYTES;
  return { needed, outlines, end: outlines + 16 * offsets.length };
}

/**
 * A matcher that sifts pairs by the bound before they are scored. Its bulk matcher tests values sixteen at a time.
 */
export function prefiltered(letters: Letters, bound: Bound, agrees: Matcher["agrees"]): Matcher {
  const kernel = newKernel(isWhole(letters) ? placesAfter(letters).end : WHOLE);
  const simd = kernel && new SimdPrefilter(kernel, letters, bound, agrees);
  let sift: Sift | undefined;
  const makeSift = (): Sift => {
    const [outlines, least] = [outlinesOf(letters), leastCommon(bound)];
    return simd?.siftBy(outlines, least) ?? ((...pairs) => siftByOutline(outlines, least, ...pairs));
  };
  return { agrees, bulk: simd, sift: (...pairs) => (sift ??= makeSift())(...pairs) };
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

  /** Undefined unless the kernel has all the values. Sifting overwrites the loaded ones. */
  siftBy(outlines: Int32Array, least: Uint8Array): Sift | undefined {
    if (!this.whole) return undefined;
    const { kernel, spans, survivors, words, jaro } = this;
    const at = placesAfter(this.letters);
    new Uint8Array(kernel.buffer).set(least, at.needed);
    words.set(outlines, at.outlines / 4);
    return (xs, ys, places, count) => {
      let kept = 0;
      for (let from = 0; from < count; from += TILE_COLUMNS / 2) {
        const some = Math.min(TILE_COLUMNS / 2, count - from);
        spans.set(xs.subarray(from, from + some));
        spans.set(ys.subarray(from, from + some), some);
        const alike = kernel.siftPairs(some, at.needed, at.outlines, WHOLE, jaro.boost, jaro.least);
        for (let i = 0; i < alike; i++) places[kept++] = from + survivors[i];
      }
      return kept;
    };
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
