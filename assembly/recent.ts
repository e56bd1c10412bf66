// The codes of the values that a column has had lately. src/io/read/recent-values.ts lays out the memory.

/** A slot holds a value padded with zeros, its length plus one in the byte after the longest, and its code. */
const SLOT: usize = 32;
const LONGEST: u32 = 27;
/** Cells whose slots are fetched together, so that the cache misses overlap. */
const AT_ONCE: u32 = 64;
/** Memory begins with the keys of those, in the form of slots but with the slot's address for the code. */
const ADDRESS: usize = 28;

/** What the early reads add up to, kept so that the compiler cannot remove them. */
const FETCHED: usize = <usize>AT_ONCE * SLOT;

/** Writes the key of a value at `key`. That of a value that is too long is never stored, and so never found. */
function setKey(key: usize, start: usize, length: u32, slots: usize, mask: u32): void {
  const kept = i8x16.splat(<i8>min(length, LONGEST));
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const low = v128.and(v128.load(start), i8x16.lt_s(places, kept));
  const tail = v128.and(v128.load(start, 16), i8x16.lt_s(i8x16.add(places, i8x16.splat(16)), kept));
  const high = i8x16.replace_lane(tail, 11, <i8>min(length, LONGEST + 1) + 1);
  const odd: u64 = 0x9e3779b97f4a7c15;
  let hash = <u64>i64x2.extract_lane(low, 0) * odd;
  hash = (rotl<u64>(hash, 29) ^ i64x2.extract_lane(low, 1)) * odd;
  hash =
    (rotl<u64>(hash, 29) ^ i64x2.extract_lane(high, 0) ^ rotl<u64>(i64x2.extract_lane(high, 1), 7)) * odd;
  v128.store(key, low);
  v128.store(key, i32x4.replace_lane(high, 3, <i32>(slots + SLOT * ((<u32>(hash >> 40)) & mask))), 16);
}

/**
 * Looks up `count` cells, whose starts and ends in `text` lie `stride` bytes apart, and writes their codes. The cells that
 * it does not find are listed at `missed`, as three words: start, end and row. Gives their number.
 */
// prettier-ignore
export function recallCodes(
  text: usize, starts: usize, ends: usize, stride: u32, count: u32, slots: usize, mask: u32, codes: usize, missed: usize,
): u32 {
  let left: u32 = 0;
  for (let first: u32 = 0; first < count; first += AT_ONCE) {
    const some = min(AT_ONCE, count - first);
    for (let i: u32 = 0, at = first * stride; i < some; i++, at += stride)
      setKey(SLOT * i, text + load<u32>(starts + at), load<u32>(ends + at) - load<u32>(starts + at), slots, mask);
    let fetched: u32 = 0;
    for (let i: u32 = 0; i < some; i++) fetched ^= load<u32>(load<u32>(SLOT * i, ADDRESS));
    store<u32>(FETCHED, fetched);
    for (let i: u32 = 0, row = first; i < some; i++, row++) {
      const slot = load<u32>(SLOT * i, ADDRESS);
      const high = i32x4.replace_lane(v128.xor(v128.load(slot, 16), v128.load(SLOT * i, 16)), 3, 0);
      store<u32>(codes + 4 * row, load<u32>(slot, ADDRESS));
      if (!v128.any_true(v128.or(high, v128.xor(v128.load(slot), v128.load(SLOT * i))))) continue;
      const entry = missed + 12 * left++;
      store<u32>(entry, load<u32>(starts + row * stride));
      store<u32>(entry, load<u32>(ends + row * stride), 4);
      store<u32>(entry, row, 8);
    }
  }
  return left;
}

/** Takes the codes of the cells that were missed, which lie in order at `given`. */
// prettier-ignore
export function learnCodes(
  text: usize, missed: usize, given: usize, count: u32, slots: usize, mask: u32, codes: usize,
): void {
  for (let i: u32 = 0, entry = missed; i < count; i++, entry += 12) {
    const code = load<u32>(given + 4 * i);
    const length = load<u32>(entry, 4) - load<u32>(entry);
    store<u32>(codes + 4 * load<u32>(entry, 8), code);
    if (length > LONGEST) continue;
    setKey(0, text + load<u32>(entry), length, slots, mask);
    const slot = load<u32>(0, ADDRESS);
    v128.store(slot, v128.load(0));
    v128.store(slot, i32x4.replace_lane(v128.load(0, 16), 3, code), 16);
  }
}
