// Compares one value (the query) with many, sixteen at a time, and lists those that share enough symbols with
// it to be worth scoring. This is AssemblyScript; src/engine/compare/prefilter.ts fills the memory and
// explains the bound. The constants below are byte offsets into that memory.

import { jaroWinkler, LONGEST } from "./spelling";

/** The bound's `factors`, one byte for each length of common prefix, scaled by 127. */
const FACTORS: usize = 0;
/** The bound's `size(lengthA, lengthB)` as a table of 32 by 32 bytes, scaled by 8. */
const SIZES: usize = 16;
/** The low byte of each symbol of the query. */
const QUERY: usize = 2048;
/** Scratch memory. A symbol's class is its low 5 bits. HISTOGRAM counts the query's symbols in each of the 32 classes. */
const HISTOGRAM: usize = 2560;
/** For each value of a stretch: the symbols that it shares with the query, and a bit that says whether those are enough. */
const COMMON: usize = 2816;
const PASSED: usize = 3584;
/** Eight groups, whose counts fit the processor's registers. */
const STRETCH: u32 = 128;
const SURVIVORS: usize = 4096;
/** For each value to test, 256 times the offset of its symbols, plus its length. The symbols lie after the groups. */
const SPANS: usize = SURVIVORS + 4 * 4096;
/**
 * The values to test, in groups of sixteen. A group is 39 planes, each a vector with one byte for each value:
 * 32 planes of counts by class, one of lengths, and six for the first six symbols.
 */
const GROUPS: usize = SPANS + 4 * 4096;
const GROUP_BYTES: usize = 16 * 39;
const LENGTHS: usize = 16 * 32;
const PREFIXES: usize = 16 * 33;

/** Lays the values of `SPANS` out in groups. */
export function loadValues(count: u32): void {
  // A first reading lets the cache misses overlap. It is stored so that the compiler keeps it.
  let fetched: u32 = 0;
  for (let i: u32 = 0; i < count; i++) fetched ^= load<u8>(load<u32>(4 * i, SPANS) >> 8);
  store<u32>(HISTOGRAM, fetched);
  memory.fill(GROUPS, 0, GROUP_BYTES * ((count + 15) >> 4));
  for (let i: u32 = 0; i < count; i++) {
    const lane = GROUPS + GROUP_BYTES * (i >> 4) + (i & 15);
    const start = load<u32>(4 * i, SPANS) >> 8;
    const length = <u32>load<u8>(4 * i, SPANS);
    store<u8>(lane, min(length, 31), LENGTHS);
    for (let j: u32 = 0; j < 6; j++) store<u8>(lane + 16 * j, load<u8>(start + j), PREFIXES);
    for (let j: u32 = 0; j < length; j++) {
      const plane = lane + 16 * ((<u32>load<u8>(start + j)) & 31);
      store<u8>(plane, load<u8>(plane) + 1);
    }
  }
}

function mayBeAlike(x: usize, lengthX: u32, y: usize, lengthY: u32, boost: f64, least: f64): bool {
  if (max(lengthX - 1, lengthY - 1) >= LONGEST) return true;
  return jaroWinkler(x, lengthX, y, lengthY, boost, least) >= least;
}

/** Leaves out the survivors whose Jaro-Winkler score is below `least`. Those too long to score stay. */
function keepAlike(length: u32, found: u32, boost: f64, least: f64): u32 {
  let kept: u32 = 0;
  for (let i: u32 = 0; i < found; i++) {
    const place = load<u32>(4 * i, SURVIVORS);
    const span = load<u32>(4 * place, SPANS);
    store<u32>(4 * kept, place, SURVIVORS);
    kept += <u32>mayBeAlike(QUERY, length, span >> 8, span & 255, boost, least);
  }
  return kept;
}

function outlineAt(place: u32, outlines: usize): usize {
  return outlines + 16 * load<u32>(4 * place, SPANS);
}

/**
 * Takes pairs of codes in `SPANS`, the first `count` with the next, and lists those that may agree by their outlines
 * (see src/engine/compare/outlines.ts) and by their score. Gives their number. The arguments before `boost` are addresses.
 */
export function siftPairs(
  count: u32,
  needed: usize,
  outlines: usize,
  symbols: usize,
  boost: f64,
  least: f64,
): u32 {
  let found: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const first = load<i32>(4 * i, SPANS);
    const second = load<i32>(4 * (count + i), SPANS);
    if ((first | second) < 0) continue;
    const x = outlines + 16 * first;
    const y = outlines + 16 * second;
    const lengthX = <i32>load<u8>(x, 15);
    const lengthY = <i32>load<u8>(y, 15);
    const leftX = lengthX - popcnt(load<i32>(x) & ~load<i32>(y));
    const leftY = lengthY - popcnt(load<i32>(y) & ~load<i32>(x));
    const prefix = (<i32>ctz((load<u64>(x, 8) ^ load<u64>(y, 8)) | ((<u64>1) << 48))) >> 3;
    const common = <i32>load<u8>(needed + ((prefix << 10) | (min(lengthX, 31) << 5) | min(lengthY, 31)));
    store<u32>(4 * found, i, SURVIVORS);
    found += (<u32>(min(leftX, leftY) >= common)) | (<u32>(x == y));
  }
  if (least <= 0) return found;
  // As in `loadValues`, a first reading lets the cache misses overlap.
  let fetched: u32 = 0;
  for (let k: u32 = 0; k < found; k++)
    fetched ^= load<u8>(symbols + load<u32>(outlineAt(count + load<u32>(4 * k, SURVIVORS), outlines), 4));
  store<u32>(HISTOGRAM, fetched);
  let kept: u32 = 0;
  for (let k: u32 = 0; k < found; k++) {
    const i = load<u32>(4 * k, SURVIVORS);
    const x = outlineAt(i, outlines);
    const y = outlineAt(count + i, outlines);
    const symbolsX = symbols + load<u32>(x, 4);
    const symbolsY = symbols + load<u32>(y, 4);
    if (x == y || mayBeAlike(symbolsX, load<u8>(x, 15), symbolsY, load<u8>(y, 15), boost, least))
      store<u32>(4 * kept++, i, SURVIVORS);
  }
  return kept;
}

/** Fills `HISTOGRAM`, and gives the classes that the query has, as bits. */
function classesOfQuery(length: u32): u32 {
  let present: u32 = 0;
  v128.store(HISTOGRAM, i8x16.splat(0));
  v128.store(HISTOGRAM + 16, i8x16.splat(0));
  for (let i: u32 = 0; i < length; i++) {
    const symbol = load<u8>(QUERY + i) & 31;
    store<u8>(symbol, load<u8>(symbol, HISTOGRAM) + 1, HISTOGRAM);
    present |= (<u32>1) << symbol;
  }
  return present;
}

/** Fills `COMMON` for the stretch that begins at `group`. */
function countCommon(group: usize, classes: u32): void {
  let c0 = i8x16.splat(0);
  let c1 = c0;
  let c2 = c0;
  let c3 = c0;
  let c4 = c0;
  let c5 = c0;
  let c6 = c0;
  let c7 = c0;
  for (; classes != 0; classes &= classes - 1) {
    const own = v128.load8_splat(ctz(classes), HISTOGRAM);
    const plane = group + 16 * ctz(classes);
    c0 = i8x16.add(c0, i8x16.min_u(own, v128.load(plane)));
    c1 = i8x16.add(c1, i8x16.min_u(own, v128.load(plane, GROUP_BYTES)));
    c2 = i8x16.add(c2, i8x16.min_u(own, v128.load(plane, 2 * GROUP_BYTES)));
    c3 = i8x16.add(c3, i8x16.min_u(own, v128.load(plane, 3 * GROUP_BYTES)));
    c4 = i8x16.add(c4, i8x16.min_u(own, v128.load(plane, 4 * GROUP_BYTES)));
    c5 = i8x16.add(c5, i8x16.min_u(own, v128.load(plane, 5 * GROUP_BYTES)));
    c6 = i8x16.add(c6, i8x16.min_u(own, v128.load(plane, 6 * GROUP_BYTES)));
    c7 = i8x16.add(c7, i8x16.min_u(own, v128.load(plane, 7 * GROUP_BYTES)));
  }
  v128.store(COMMON, c0);
  v128.store(COMMON + 16, c1);
  v128.store(COMMON + 32, c2);
  v128.store(COMMON + 48, c3);
  v128.store(COMMON + 64, c4);
  v128.store(COMMON + 80, c5);
  v128.store(COMMON + 96, c6);
  v128.store(COMMON + 112, c7);
}

/** Fills `PASSED` for the first `count` values of a stretch, by the bound. */
function applyBound(group: usize, count: u32, length: u32): void {
  const factors = v128.load(FACTORS);
  const shortSizes = v128.load(32 * min(length, 31), SIZES);
  const longSizes = v128.load(32 * min(length, 31), SIZES + 16);
  const sixteen = i8x16.splat(16);
  const cap = i8x16.splat(63);
  const scale = i16x8.splat(8 * 127);
  const q0 = v128.load8_splat(QUERY);
  const q1 = v128.load8_splat(QUERY + 1);
  const q2 = v128.load8_splat(QUERY + 2);
  const q3 = v128.load8_splat(QUERY + 3);
  const q4 = v128.load8_splat(QUERY + 4);
  const q5 = v128.load8_splat(QUERY + 5);
  for (let first: u32 = 0; first < count; first += 16, group += GROUP_BYTES) {
    const common = i8x16.min_u(v128.load(first, COMMON), cap);

    // A lane of pN is -1 where symbols 0 to N all equal the query's, so minus their sum is the length of the
    // common prefix. Bytes past a value's end may be equal by chance, which only loosens the bound.
    const p0 = i8x16.eq(q0, v128.load(group, PREFIXES));
    const p1 = v128.and(p0, i8x16.eq(q1, v128.load(group, PREFIXES + 16)));
    const p2 = v128.and(p1, i8x16.eq(q2, v128.load(group, PREFIXES + 32)));
    const p3 = v128.and(p2, i8x16.eq(q3, v128.load(group, PREFIXES + 48)));
    const p4 = v128.and(p3, i8x16.eq(q4, v128.load(group, PREFIXES + 64)));
    const p5 = v128.and(p4, i8x16.eq(q5, v128.load(group, PREFIXES + 80)));
    const prefix = i8x16.neg(i8x16.add(i8x16.add(i8x16.add(p0, p1), i8x16.add(p2, p3)), i8x16.add(p4, p5)));

    const lengths = v128.load(group, LENGTHS);
    const size = v128.or(
      i8x16.swizzle(shortSizes, lengths),
      i8x16.swizzle(longSizes, i8x16.sub(lengths, sixteen)),
    );
    const factor = i8x16.swizzle(factors, prefix);
    const low = i16x8.ge_u(
      i16x8.mul(i16x8.extend_low_i8x16_u(common), scale),
      i16x8.extmul_low_i8x16_u(size, factor),
    );
    const high = i16x8.ge_u(
      i16x8.mul(i16x8.extend_high_i8x16_u(common), scale),
      i16x8.extmul_high_i8x16_u(size, factor),
    );

    store<u16>(first >> 3, i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)), PASSED);
  }
}

/** If `least` is above 0, the survivors must also have that Jaro-Winkler score, with `boost` for the prefix. */
export function prefilter(length: u32, count: u32, boost: f64, least: f64): u32 {
  const classes = classesOfQuery(length);
  let found: u32 = 0;
  for (let first: u32 = 0; first < count; first += STRETCH) {
    const group = GROUPS + GROUP_BYTES * (first >> 4);
    const some = min(STRETCH, count - first);
    countCommon(group, classes);
    applyBound(group, some, length);
    for (let from: u32 = 0; from < some; from += 64) {
      let passed = load<u64>(from >> 3, PASSED) & ((<u64>-1) >> (64 - min(64, some - from)));
      for (; passed != 0; passed &= passed - 1)
        store<u32>(4 * found++, first + from + <u32>ctz(passed), SURVIVORS);
    }
  }
  return least > 0 ? keepAlike(length, found, boost, least) : found;
}
