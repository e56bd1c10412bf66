import { gatherInto, IntList } from "../columns/arrays.ts";
import type { Key } from "../columns/key.ts";
import type { Tile } from "../space/layout.ts";
import { TILE_COLUMNS, TILE_ROWS } from "../space/visit.ts";
import type { BulkMatcher } from "./comparison.ts";

/** The distinct codes of some rows, numbered from 0. */
class Distinct {
  readonly codes = new Int32Array(TILE_COLUMNS);
  /** For each row, its code's number, or -1. */
  readonly places = new Int32Array(TILE_COLUMNS);
  count = 0;
  private readonly slots = new Int32Array(4 * TILE_COLUMNS);
  private shift = 0;

  set(codes: Int32Array, rows: Int32Array): void {
    const { places, slots } = this;
    gatherInto(places, codes, rows, rows.length);
    this.shift = Math.clz32(rows.length) - 1;
    slots.fill(-1, 0, 1 << (32 - this.shift));
    this.count = 0;
    for (let i = 0; i < rows.length; i++) {
      const code = places[i];
      if (code < 0) continue;
      const slot = this.slotOf(code);
      if (slots[slot] < 0) this.codes[(slots[slot] = this.count++)] = code;
      places[i] = slots[slot];
    }
  }

  placeOf(code: number): number {
    return this.slots[this.slotOf(code)];
  }

  private slotOf(code: number): number {
    const { slots, codes } = this;
    let slot = Math.imul(code, 0x9e3779b1) >>> this.shift;
    while (slots[slot] >= 0 && codes[slots[slot]] !== code) slot = (slot + 1) & (-1 >>> this.shift);
    return slot;
  }
}

export const wordsFor = (columns: number): number => (columns + 31) >> 5;

/**
 * Which pairs of a tile agree on one variable, as a bit for each pair. Distinct values are compared once:
 * the rows of A that share a value share a run of `bits`, which begins at `starts[i]` for the i-th row.
 * Without a bulk matcher, agreement is equality.
 */
export class Agreement {
  bits: Int32Array = new Int32Array(0);
  readonly starts = new Int32Array(TILE_ROWS);
  private readonly inA = new Distinct();
  private readonly inB = new Distinct();
  private readonly hits = new Int32Array(TILE_COLUMNS);
  /** The columns that hold each distinct value of B, as linked lists. */
  private readonly first = new Int32Array(TILE_COLUMNS);
  private readonly next = new Int32Array(TILE_COLUMNS);
  private readonly storage = new IntList();

  constructor(
    private readonly key: Key,
    private readonly bulk?: BulkMatcher,
  ) {}

  /** The distinct values among the tile's columns. */
  get variety(): number {
    return this.inB.count;
  }

  fill(tile: Tile): void {
    const { inA, inB, hits, first, next, starts, bulk } = this;
    const words = wordsFor(tile.b.length);
    inA.set(this.key.a, tile.a);
    inB.set(this.key.b, tile.b);
    first.fill(-1, 0, inB.count);
    for (let column = 0; column < tile.b.length; column++) {
      const place = inB.places[column];
      if (place < 0) continue;
      next[column] = first[place];
      first[place] = column;
    }
    // The first run stays empty, for missing values.
    this.storage.reserve((inA.count + 1) * words);
    const bits = (this.bits = this.storage.values.fill(0, 0, (inA.count + 1) * words));
    for (let i = 0; i < tile.a.length; i++) starts[i] = (inA.places[i] + 1) * words;
    bulk?.load(inB.codes, inB.count);
    bulk?.readAhead?.(inA.codes, inA.count);
    for (let place = 0; place < inA.count; place++) {
      const code = inA.codes[place];
      const found = bulk ? bulk.scan(code, hits) : (hits[0] = inB.placeOf(code)) < 0 ? 0 : 1;
      const start = (place + 1) * words;
      for (let hit = 0; hit < found; hit++) {
        for (let column = first[hits[hit]]; column >= 0; column = next[column])
          bits[start + (column >> 5)] |= 1 << column;
      }
    }
  }
}
