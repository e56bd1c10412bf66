// Finding a record again in another version of its file, by its values and never by its position.

import { sharedInts, zeroed } from "../columns/arrays.ts";
import type { Column } from "../columns/dataset.ts";
import { type Dictionary, viewOf } from "../columns/dictionary.ts";
import { MANY_RECORDS } from "../columns/prepare.ts";
import { memo } from "../memo.ts";
import { byCodePoint } from "../words.ts";
import { itemTask, mapItems, type WorkerPool } from "../worker-pool.ts";

/** A 64-bit hash of each record, in two halves. Review decisions store it, so the function must never change. */
export interface RecordHashes {
  high: Int32Array;
  low: Int32Array;
}

const stirHigh = (hash: number, word: number): number => {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
};

const stirLow = (hash: number, word: number): number => {
  const product = Math.imul((hash + word) | 0, 0x85ebca6b);
  return product ^ (product >>> 13);
};

/** Both halves for each value, side by side. */
const hashesOf = memo(({ size, offsets, bytes }: Dictionary): Int32Array => {
  const view = viewOf(bytes);
  const hashes = new Int32Array(2 * size);
  for (let code = 0; code < size; code++) {
    const end = offsets[code + 1];
    let high = stirHigh(1, end - offsets[code]);
    let low = stirLow(2, end - offsets[code]);
    for (let at = offsets[code]; at < end; at += 4) {
      const word = view.getInt32(at, true) & (end - at < 4 ? (1 << (8 * (end - at))) - 1 : -1);
      high = stirHigh(stirHigh(high, word), 0);
      low = stirLow(stirLow(low, word), 0);
    }
    hashes[2 * code] = high;
    hashes[2 * code + 1] = low;
  }
  return hashes;
});

/** The order of the columns does not matter. */
export function hashRecords(columns: readonly Column[]): RecordHashes {
  const count = columns[0].codes.length;
  const [high, low] = [zeroed(sharedInts(count)), zeroed(sharedInts(count))];
  for (const { codes, dictionary } of columns.toSorted((x, y) => byCodePoint(x.name, y.name))) {
    const hashes = hashesOf(dictionary);
    for (let row = 0; row < count; row++) {
      const at = 2 * codes[row];
      high[row] = stirHigh(high[row], hashes[at]);
      low[row] = stirLow(low[row], hashes[at + 1]);
    }
  }
  return { high, low };
}

export const hashTask = itemTask("hash records", (columns: readonly Column[], advance) => {
  advance(1);
  return hashRecords(columns);
});

/** By the first of the columns, and then by the names of them all. */
const hashed = memo<Column, Map<string, RecordHashes>>(() => new Map());

/** `hashRecords` for several lists of columns at once. Each is worked out only once. */
export async function recordHashesOf(
  lists: readonly (readonly Column[])[],
  pool: WorkerPool,
): Promise<RecordHashes[]> {
  const keyOf = (columns: readonly Column[]): string => JSON.stringify(columns.map(({ name }) => name));
  const known = (columns: readonly Column[]): RecordHashes | undefined =>
    hashed(columns[0]).get(keyOf(columns));
  const lacking = lists.filter((columns) => !known(columns));
  const job = {
    label: "Recognising the records",
    total: lacking.length,
    large: lists[0][0].codes.length > MANY_RECORDS,
  };
  const made = lacking.length > 0 ? await mapItems(pool, hashTask, lacking, job) : [];
  lacking.forEach((columns, i) => hashed(columns[0]).set(keyOf(columns), made[i]));
  return lists.map((columns) => known(columns) as RecordHashes);
}

/** The rows of a file by hash. Identical records follow each other in the order of the file. */
export class RecordIndex {
  /** Open addressing: the first row of a hash, plus one. */
  private readonly slots: Int32Array;
  /** The next row with the same hash, or -1. */
  private readonly next: Int32Array;

  constructor(readonly hashes: RecordHashes) {
    const { high, low } = hashes;
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * high.length + 1)));
    this.next = new Int32Array(high.length);
    for (let row = high.length - 1; row >= 0; row--) {
      const slot = this.slotOf(high[row], low[row]);
      this.next[row] = this.slots[slot] - 1;
      this.slots[slot] = row + 1;
    }
  }

  /** The hash in hexadecimal, and for a later copy of a record its number after a dot. */
  markOf(row: number): string {
    const [high, low] = [this.hashes.high[row], this.hashes.low[row]];
    let copy = 0;
    for (let at = this.first(high, low); at !== row; at = this.next[at]) copy++;
    const digits = [high, low].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
    return copy > 0 ? `${digits}.${copy}` : digits;
  }

  /** The row that has a mark, or -1. */
  rowOf(mark: string): number {
    let row = this.first(parseInt(mark.slice(0, 8), 16) | 0, parseInt(mark.slice(8, 16), 16) | 0);
    for (let copy = Number(mark.slice(17)); copy > 0 && row >= 0; copy--) row = this.next[row];
    return row;
  }

  /**
   * Fills the gaps (-1) of `found`, which gives each record of another version its row here. No row is given twice.
   */
  find({ high, low }: RecordHashes, found: Int32Array): void {
    const taken = new Uint8Array(this.next.length);
    for (let row = 0; row < found.length; row++) if (found[row] >= 0) taken[found[row]] = 1;
    // For the first of some identical records, the one that was given last.
    const given = new Int32Array(this.next.length);
    for (let row = 0; row < found.length; row++) {
      const first = found[row] < 0 ? this.first(high[row], low[row]) : -1;
      if (first < 0) continue;
      let at = Math.max(first, given[first]);
      while (taken[at] && this.next[at] >= 0) at = this.next[at];
      given[first] = at;
      if (!taken[at]) taken[(found[row] = at)] = 1;
    }
  }

  private first(high: number, low: number): number {
    return this.slots[this.slotOf(high, low)] - 1;
  }

  private slotOf(high: number, low: number): number {
    const { slots, hashes } = this;
    for (let slot = high & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const row = slots[slot] - 1;
      if (row < 0 || (hashes.low[row] === low && hashes.high[row] === high)) return slot;
    }
  }
}
