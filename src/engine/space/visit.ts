import { type Key, shareKey } from "../columns/key.ts";
import { visitRows } from "./by-row.ts";
import type { BlockLayout, Layout, ListLayout, PairSink, PairVisitor, Tile, WindowLayout } from "./layout.ts";
import { pairsBetween } from "./pair-list.ts";

// Walking the pairs of a layout, one part at a time.

export const TILE_ROWS = 1024;
export const TILE_COLUMNS = 4096;
const ENTRIES_PER_PART = 16384;

export function partCount(layout: Layout): number {
  if (layout.kind === "blocks") return layout.parts.length;
  return Math.ceil((layout.kind === "list" ? layout.a : layout.order).length / ENTRIES_PER_PART);
}

export function visitPart(layout: Layout, part: number, sink: PairSink): void {
  const from = part * ENTRIES_PER_PART;
  if (layout.kind === "blocks") visitBlocks(layout, part, sink);
  else if (layout.kind === "window") visitWindow(layout, from, sink);
  else visitList(layout, from, sink);
}

function visitList(layout: ListLayout, from: number, sink: PairSink): void {
  const { a, b } = pairsBetween(layout, from, from + ENTRIES_PER_PART);
  if (sink.list) sink.list({ a, b });
  else for (let i = 0; i < a.length; i++) sink.pair(a[i], b[i], 0);
}

export function visitAll(layout: Layout, sink: PairSink): void {
  for (let part = 0; part < partCount(layout); part++) visitPart(layout, part, sink);
}

export function visitTile({ a, b, group, ordered, earlier }: Tile, pair: PairVisitor): void {
  visitRanges(a, 0, a.length, b, 0, b.length, group, ordered, earlier, pair);
}

/** Below this many pairs, a block costs less pair by pair than as a tile. */
const SMALLEST_TILE = 48;

function visitBlocks(layout: BlockLayout, part: number, sink: PairSink): void {
  const { passes, parts, grouped, deduplicate } = layout;
  const { pass, from, to } = parts[part];
  if (pass === undefined) return visitRows(layout, from, to, sink.pair);
  const { key, a, b } = passes[pass];
  const earlier = passes.slice(0, pass).map((other) => other.key);
  let block = key.a[a.rows[from]];
  for (let start = from; start < to;) {
    while (a.starts[block + 1] <= start) block++;
    const end = Math.min(to, a.starts[block + 1], start + TILE_ROWS);
    const group = grouped ? block : 0;
    const first = deduplicate ? start + 1 : b.starts[block];
    const last = b.starts[block + 1];
    if (!sink.tile || (end - start) * (last - first) < SMALLEST_TILE) {
      visitRanges(a.rows, start, end, b.rows, first, last, group, deduplicate, earlier, sink.pair);
    } else {
      const rows = a.rows.subarray(start, end);
      for (let column = first; column < last; column += TILE_COLUMNS) {
        const columns = b.rows.subarray(column, Math.min(last, column + TILE_COLUMNS));
        sink.tile({ a: rows, b: columns, group, ordered: deduplicate && column < end, earlier });
      }
    }
    start = end;
  }
}

// prettier-ignore
function visitRanges(
  rowsA: Int32Array, fromA: number, toA: number,
  rowsB: Int32Array, fromB: number, toB: number,
  group: number, ordered: boolean, earlier: readonly Key[], pair: PairVisitor,
): void {
  for (let i = fromA; i < toA; i++) {
    const a = rowsA[i];
    for (let j = fromB; j < toB; j++) {
      const b = rowsB[j];
      if (!(ordered && a >= b) && !shareKey(earlier, a, b)) pair(a, b, group);
    }
  }
}

function visitWindow(layout: WindowLayout, from: number, sink: PairSink): void {
  const { order, blocks, window } = layout;
  for (let i = from; i < from + ENTRIES_PER_PART && i < order.length; i++) {
    for (let j = i + 1; j < i + window && j < order.length; j++) {
      if (blocks && blocks[order[j]] !== blocks[order[i]]) break;
      pairEntries(layout, order[i], order[j], sink.pair);
    }
  }
}

/**
 * Calls `pair` with the rows of two entries (see entries.ts). In linking, two entries of the same file are
 * skipped.
 */
function pairEntries(
  { deduplicate, countA }: { deduplicate: boolean; countA: number },
  first: number,
  second: number,
  pair: PairVisitor,
): void {
  const low = Math.min(first, second);
  const high = Math.max(first, second);
  if (deduplicate) pair(low, high, 0);
  else if (low < countA && high >= countA) pair(low, high - countA, 0);
}
