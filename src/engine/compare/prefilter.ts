import { popcount } from "../columns/arrays.ts";
import { TILE_COLUMNS } from "../space/visit.ts";
import type { BulkMatcher, Matcher } from "./comparison.ts";
import type { Letters } from "./letters.ts";

/**
 * What two values must have in common to agree: at least `factors[prefix] * size(lengthA, lengthB)` symbols,
 * counted with repeats, where `prefix` is the length of their common prefix, up to 6.
 */
interface Bound {
  /** Never falls as a length grows, and is never above the greater length. */
  size(lengthA: number, lengthB: number): number;
  /** One factor for each prefix length from 0 to 6. They must not increase with the length. */
  factors: readonly number[];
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
const GROUPS = SURVIVORS + 4 * TILE_COLUMNS;
const GROUP_BYTES = 16 * 39;
const LENGTHS = 16 * 32;
const PREFIXES = 16 * 33;
const LONGEST = 31;
/** A longer value could overflow the byte that counts a symbol. */
const LONGEST_COUNTED = 255;

let kernel: WebAssembly.Module | undefined;

/** Hands this thread the compiled kernel. Without it, every pair of values is scored. */
export function usePrefilterKernel(module: WebAssembly.Module | undefined): void {
  kernel = module;
}

/**
 * A matcher that scores only the values that pass the bound. Its bulk matcher tests them sixteen at a time.
 */
export function prefiltered(letters: Letters, bound: Bound, agrees: Matcher["agrees"]): Matcher {
  let outlines: Int32Array | undefined;
  const { size, factors } = bound;
  return {
    agrees(x, y) {
      if (x === y) return agrees(x, y);
      outlines ??= outlinesOf(letters);
      const lengthX = outlines[2 * x + 1] >>> 8;
      const lengthY = outlines[2 * y + 1] >>> 8;
      // An upper bound on the common symbols: each class of symbol that occurs in only one of the two values
      // leaves at least one of that value's symbols unpaired.
      const common = Math.min(
        lengthX - popcount(outlines[2 * x] & ~outlines[2 * y]),
        lengthY - popcount(outlines[2 * y] & ~outlines[2 * x]),
      );
      const factor = factors[(outlines[2 * x + 1] ^ outlines[2 * y + 1]) & 255 ? 0 : 6];
      return !(common < factor * size(lengthX, lengthY) - 1e-6) && agrees(x, y);
    },
    bulk: kernel && new SimdPrefilter(kernel, letters, bound, agrees),
  };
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

class SimdPrefilter implements BulkMatcher {
  private readonly bytes: Uint8Array;
  private readonly survivors: Int32Array;
  private readonly run: (length: number, count: number) => number;
  private codes: Int32Array = new Int32Array(0);
  private count = 0;

  constructor(
    module: WebAssembly.Module,
    private readonly letters: Letters,
    { size, factors }: Bound,
    private readonly agrees: Matcher["agrees"],
  ) {
    const memory = new WebAssembly.Memory({
      initial: Math.ceil((GROUPS + (GROUP_BYTES * TILE_COLUMNS) / 16) / 65536),
    });
    this.run = new WebAssembly.Instance(module, { env: { memory } }).exports
      .prefilter as SimdPrefilter["run"];
    this.bytes = new Uint8Array(memory.buffer);
    this.survivors = new Int32Array(memory.buffer, SURVIVORS, TILE_COLUMNS);
    // Rounding down only loosens the bound.
    const byte = (value: number): number => Math.max(0, Math.min(255, Math.floor(value - 1e-6)));
    factors.forEach((factor, prefix) => (this.bytes[FACTORS + prefix] = byte(127 * factor)));
    for (let a = 1; a <= LONGEST; a++)
      for (let b = 1; b <= LONGEST; b++) this.bytes[SIZES + 32 * a + b] = byte(8 * size(a, b));
  }

  load(codes: Int32Array, count: number): void {
    const { bytes } = this;
    const { symbols, offsets } = this.letters;
    this.codes = codes;
    this.count = count;
    bytes.fill(0, GROUPS, GROUPS + GROUP_BYTES * ((count + 15) >> 4));
    for (let i = 0; i < count; i++) {
      const lane = GROUPS + GROUP_BYTES * (i >> 4) + (i & 15);
      const start = offsets[codes[i]];
      const length = offsets[codes[i] + 1] - start;
      // A value too long to count keeps a length of 0, which needs no common symbols and so always passes.
      if (length > LONGEST_COUNTED) continue;
      bytes[lane + LENGTHS] = Math.min(length, LONGEST);
      for (let j = 0; j < length; j++) bytes[lane + 16 * (symbols[start + j] & 31)]++;
      for (let j = 0; j < length && j < 6; j++) bytes[lane + PREFIXES + 16 * j] = symbols[start + j];
    }
  }

  scan(x: number, hits: Int32Array): number {
    const { bytes, survivors, codes, agrees } = this;
    const { symbols, offsets } = this.letters;
    const start = offsets[x];
    const length = offsets[x + 1] - start > LONGEST_COUNTED ? 0 : offsets[x + 1] - start;
    for (let j = 0; j < length; j++) bytes[QUERY + j] = symbols[start + j];
    const passed = this.run(length, this.count);
    let found = 0;
    for (let i = 0; i < passed; i++) {
      const y = codes[survivors[i]];
      if (x === y || agrees(x, y)) hits[found++] = survivors[i];
    }
    return found;
  }
}
