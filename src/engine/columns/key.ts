import { memo } from "../memo.ts";
import { mix } from "../random.ts";
import { gather, gatherInto, sharedInts, zeroed } from "./arrays.ts";

/**
 * A code below `size` for each record of A and of B, or -1 where it has none. In deduplication `b` is `a`.
 */
export interface Key {
  a: Int32Array;
  b: Int32Array;
  size: number;
}

/** The rows with code c are `rows[starts[c] .. starts[c + 1]]`. */
export interface Groups {
  rows: Int32Array;
  starts: Int32Array;
}

/**
 * Groups rows by code with a stable counting sort, leaving out those with none. `order` is the order to keep.
 */
export function groupRows(codes: Int32Array, size: number, order?: Int32Array): Groups {
  const ordered = order ? gather(codes, order) : codes;
  const starts = zeroed(sharedInts(size + 2));
  tally(ordered, starts.subarray(1));
  // The rows with no code were counted here.
  starts[1] = 0;
  const rows = sharedInts(accumulate(starts));
  place(ordered, starts, rows);
  if (order) gatherInto(rows, order, rows, rows.length);
  return { rows, starts: starts.subarray(0, size + 1) };
}

// Each long loop has a function of its own, which the compiler then optimises once.

/** Counts code c in `counts[c + 1]`. Four to a turn let the cache misses overlap. */
function tally(codes: Int32Array, counts: Int32Array): void {
  for (let row = codes.length & ~3; row < codes.length; row++) counts[codes[row] + 1]++;
  for (let row = 0; row + 4 <= codes.length; row += 4) {
    counts[codes[row] + 1]++;
    counts[codes[row + 1] + 1]++;
    counts[codes[row + 2] + 1]++;
    counts[codes[row + 3] + 1]++;
  }
}

/** Turns counts into running totals, and gives the last. */
export function accumulate(counts: Int32Array): number {
  let total = 0;
  for (let i = 0; i < counts.length; i++) counts[i] = total += counts[i];
  return total;
}

function place(codes: Int32Array, next: Int32Array, rows: Int32Array): void {
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0) rows[next[codes[row] + 1]++] = row;
}

/** How often each code occurs. */
export function countCodes(codes: Int32Array, size: number): Int32Array {
  const counts = zeroed(sharedInts(size + 1));
  tally(codes, counts);
  return counts.subarray(1);
}

/** The key on which two records are equal when they are equal on every part. */
export function combineKeys(parts: readonly Key[]): Key {
  const { a, b, size } = parts.reduce(combineTwo);
  return { a, b, size };
}

function combineTwo(first: Key, second: Key): Key {
  const same = first.a === first.b && second.a === second.b;
  const most = Math.min(first.a.length + (same ? 0 : first.b.length), first.size * second.size);
  const mask = (1 << (32 - Math.clz32(most + (most >> 1)))) - 1;
  // Open addressing, three cells a slot: the two codes, and the new code plus one.
  const slots = zeroed(new Int32Array(3 * (mask + 1)));
  let size = 0;
  const combine = (xs: Int32Array, ys: Int32Array): Int32Array => {
    const codes = sharedInts(xs.length).fill(-1);
    for (let row = 0; row < xs.length; row++) {
      const x = xs[row];
      const y = ys[row];
      if ((x | y) < 0) continue;
      let slot = mix(Math.imul(x, 0x9e3779b1) + y) & mask;
      while (slots[3 * slot + 2] !== 0 && (slots[3 * slot] !== x || slots[3 * slot + 1] !== y))
        slot = (slot + 1) & mask;
      if (slots[3 * slot + 2] === 0) {
        slots[3 * slot] = x;
        slots[3 * slot + 1] = y;
        slots[3 * slot + 2] = ++size;
      }
      codes[row] = slots[3 * slot + 2] - 1;
    }
    return codes;
  };
  const a = combine(first.a, second.a);
  const b = same ? a : combine(first.b, second.b);
  return { a, b, size };
}

/** The number of pairs of records that are equal on a key. */
export function pairsOnKey(key: Key, deduplicate: boolean): number {
  const inA = countCodes(key.a, key.size);
  const inB = deduplicate ? inA : countCodes(key.b, key.size);
  let pairs = 0;
  for (let code = 0; code < key.size; code++) pairs += pairsInBlock(inA[code], inB[code], deduplicate);
  return pairs;
}

export function pairsInBlock(inA: number, inB: number, deduplicate: boolean): number {
  return deduplicate ? (inA * Math.max(0, inA - 1)) / 2 : inA * inB;
}

/** Whether two records are equal on one of the keys. */
export function shareKey(keys: readonly Key[], a: number, b: number): boolean {
  for (let i = 0; i < keys.length; i++) {
    const code = keys[i].a[a];
    if (code >= 0 && code === keys[i].b[b]) return true;
  }
  return false;
}

const countsOf = memo<Int32Array, Map<number, Int32Array>>(() => new Map());

/** How often each code occurs in one file. The counts are kept, and must not be changed. */
export function countsIn(key: Key, side: "a" | "b"): Int32Array {
  const known = countsOf(key[side]);
  const counts = known.get(key.size) ?? countCodes(key[side], key.size);
  known.set(key.size, counts);
  return counts;
}

/** How often each code occurs in the two files together. */
export function recordsByValue(key: Key): Int32Array {
  const counts = countsIn(key, "a").slice();
  const inB = countsIn(key, "b");
  if (key.a !== key.b) for (let code = 0; code < counts.length; code++) counts[code] += inB[code];
  return counts;
}
