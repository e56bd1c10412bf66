import { sharedInts } from "../columns/arrays.ts";
import { accumulate, combineKeys, type Key } from "../columns/key.ts";
import { mix } from "../random.ts";

/** Rows to a partition, few enough for its hash table to stay in cache. */
const PARTITION_ROWS = 8192;
const STRIP = 4096;
const LIMIT = 2 ** 31;

/** One file's keyed rows by partition, three cells each: the two halves of the key, and the row. */
interface Partitioned {
  cells: Int32Array;
  starts: Int32Array;
}

/**
 * Finds the blocks of a key of several parts, by a radix-partitioned hash join: a single table of all the
 * keys would miss the cache at every record. A Joiner can be reused for many keys, so that its buffers are
 * allocated once.
 */
export class Joiner {
  private readonly buffers = { a: new Int32Array(0), b: new Int32Array(0) };
  private readonly strips = [new Int32Array(STRIP), new Int32Array(STRIP)];
  private slots = new Int32Array(0);

  /**
   * A key of one part keeps its codes. Otherwise a block's code is its first row of A,
   * so that going through A goes through the blocks in order.
   * The records of B that meet no record of A share the last code, whose block holds no pair.
   */
  join(parts: readonly Key[], deduplicate: boolean): Key {
    if (parts.length === 1) return combineKeys(parts);
    const halves = halvesOf(parts);
    const [countA, countB] = [parts[0].a.length, parts[0].b.length];
    const bits = Math.max(1, Math.ceil(Math.log2(countA / PARTITION_ROWS + 1)));
    const a = sharedInts(countA);
    const b = deduplicate ? a : sharedInts(countB);
    const inA = this.partition(halves, "a", bits, a);
    const inB = deduplicate ? undefined : this.partition(halves, "b", bits, b, countA);
    for (let part = 0; part < 1 << bits; part++) {
      const mask = this.clearFor((inA.starts[part + 1] - inA.starts[part]) / 3);
      this.meet(inA, inA, part, mask, a);
      if (inB) this.meet(inA, inB, part, mask, b);
    }
    return { a, b, size: countA + 1 };
  }

  /**
   * Partitions one file's rows by the hash of their keys. It also sets each row's default code, which stays
   * if `meet` finds no row of A with the same key: `alone` if that is given, or else the row's own number.
   */
  private partition(
    halves: Key[][],
    side: "a" | "b",
    bits: number,
    codes: Int32Array,
    alone?: number,
  ): Partitioned {
    if (this.buffers[side].length < 3 * codes.length) this.buffers[side] = new Int32Array(3 * codes.length);
    const cells = this.buffers[side];
    const next = new Int32Array((1 << bits) + 2);
    const strips = (work: (xs: Int32Array, ys: Int32Array, from: number) => void): void => {
      for (let from = 0; from < codes.length; from += STRIP) {
        const [xs, ys] = halves.map((keys, half) => packed(keys, side, from, this.strips[half]));
        work(xs, ys, from);
      }
    };
    strips((xs, ys) => countStrip(xs, ys, bits, next));
    accumulate(next);
    strips((xs, ys, from) => placeStrip(xs, ys, from, bits, next, cells, codes, alone ?? -1));
    return { cells, starts: next };
  }

  private clearFor(rows: number): number {
    const size = 2 << (32 - Math.clz32(rows));
    if (this.slots.length < size) this.slots = new Int32Array(size);
    this.slots.fill(-1, 0, size);
    return size - 1;
  }

  /**
   * Gives each row of one partition of `own` the code of the first row of A with the same key. When `own` is
   * A itself, this also builds the hash table.
   */
  private meet(inA: Partitioned, own: Partitioned, part: number, mask: number, codes: Int32Array): void {
    const { slots } = this;
    const { cells } = own;
    const known = inA.cells;
    for (let at = own.starts[part], end = own.starts[part + 1]; at < end; at += 3) {
      let slot = hashOf(cells[at], cells[at + 1]) & mask;
      let first = slots[slot];
      while (first >= 0 && (known[first] !== cells[at] || known[first + 1] !== cells[at + 1])) {
        first = slots[(slot = (slot + 1) & mask)];
      }
      if (first >= 0) codes[cells[at + 2]] = known[first + 2];
      else if (own === inA) slots[slot] = at;
    }
  }
}

const hashOf = (x: number, y: number): number => mix(Math.imul(x, 0x9e3779b1) + y);

function countStrip(xs: Int32Array, ys: Int32Array, bits: number, next: Int32Array): void {
  for (let i = 0; i < xs.length; i++)
    if ((xs[i] | ys[i]) >= 0) next[(hashOf(xs[i], ys[i]) >>> (32 - bits)) + 2] += 3;
}

// prettier-ignore
function placeStrip(
  xs: Int32Array, ys: Int32Array, from: number, bits: number,
  next: Int32Array, cells: Int32Array, codes: Int32Array, alone: number,
): void {
  for (let i = 0, row = from; i < xs.length; i++, row++) {
    const x = xs[i];
    const y = ys[i];
    codes[row] = (x | y) < 0 ? -1 : alone < 0 ? row : alone;
    if ((x | y) < 0) continue;
    const at = (next[(hashOf(x, y) >>> (32 - bits)) + 1] += 3) - 3;
    cells[at] = x;
    cells[at + 1] = y;
    cells[at + 2] = row;
  }
}

/** The parts in two groups, each with few enough combinations to number in 31 bits. */
function halvesOf(parts: readonly Key[]): Key[][] {
  const halves: Key[][] = [[], []];
  for (const part of parts) {
    const half = halves
      .sort((x, y) => x.length - y.length)
      .find((keys) => keys.reduce((size, key) => size * key.size, part.size) < LIMIT);
    if (!half) return halvesOf([combineKeys(parts.slice(0, 2)), ...parts.slice(2)]);
    half.push(part);
  }
  return halves;
}

/** A strip of rows' codes on `keys`, each packed into one mixed-radix number, or -1 if any of them is missing. */
function packed(keys: readonly Key[], side: "a" | "b", from: number, into: Int32Array): Int32Array {
  let strip = keys[0][side].subarray(from, from + STRIP);
  for (const { size, [side]: codes } of keys.slice(1)) {
    for (let i = 0; i < strip.length; i++)
      into[i] = (Math.imul(strip[i], size) + codes[from + i]) | ((strip[i] | codes[from + i]) >> 31);
    strip = into.subarray(0, strip.length);
  }
  return strip;
}
