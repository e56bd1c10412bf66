import { gatherInto, lowerBound } from "../columns/arrays.ts";
import type { Key } from "../columns/key.ts";
import { type Kernel, newKernel } from "../kernel.ts";
import type { Tile } from "../space/layout.ts";
import { TILE_COLUMNS, TILE_ROWS } from "../space/visit.ts";
import type { BulkMatcher } from "./comparison.ts";
import type { PatternCounter } from "./pattern-counter.ts";

/** A variable and how its values agree. Without a bulk matcher, that is by equality. */
interface Plane {
  key: Key;
  bulk?: BulkMatcher;
}

// The memory of the kernel, as assembly/tiles.ts describes it: some lists, then the open pairs and the planes.
const LIST_BYTES = 4 * TILE_COLUMNS;
const LISTS = 30;
const PATTERNS = 7 * LIST_BYTES;
const PLANE_BYTES = 4 * TILE_ROWS + ((TILE_ROWS + 1) * TILE_COLUMNS) / 8;

/** Gives the pairs of a tile their patterns. Distinct values are compared once, and each pair's outcome is one bit. */
export class TileComparer {
  private readonly rows: Int32Array;
  private readonly columns: Int32Array;
  private readonly distinctRows: Int32Array;
  private readonly distinctColumns: Int32Array;
  private readonly hits: Int32Array;
  private readonly firstOpen: Int32Array;
  private readonly totals: Int32Array;
  private readonly patterns: Int32Array;

  /** Undefined where there is no kernel. */
  static for(planes: readonly Plane[]): TileComparer | undefined {
    // One more plane serves the keys of earlier passes.
    const kernel = newKernel(LISTS * LIST_BYTES + (planes.length + 2) * PLANE_BYTES);
    return kernel && new TileComparer(kernel, planes);
  }

  private constructor(
    private readonly kernel: Kernel,
    private readonly planes: readonly Plane[],
  ) {
    [
      this.rows,
      this.columns,
      this.distinctRows,
      this.distinctColumns,
      this.hits,
      this.firstOpen,
      this.totals,
    ] = Array.from(
      { length: 7 },
      (_, list) => new Int32Array(kernel.buffer, list * LIST_BYTES, TILE_COLUMNS),
    );
    this.patterns = new Int32Array(kernel.buffer, PATTERNS);
  }

  compare(tile: Tile, sink: PatternCounter): void {
    const { kernel, planes, totals } = this;
    this.open(tile);
    // Nearly all pairs agree on nothing, or only on the variable with the fewest values.
    let common = 0;
    for (let j = 0, fewest = Infinity; j < planes.length; j++) {
      const values = this.mark(j, planes[j].key, planes[j].bulk, tile);
      if (values < fewest) [common, fewest] = [j, values];
    }
    const onCommon = 1 << (planes.length - 1 - common);
    this.distinctRows.set(tile.a);
    this.distinctColumns.set(tile.b);
    for (let row = 0; row < tile.a.length;) {
      const onlyCounted = sink.onlyCounts(tile.group, 0) && sink.onlyCounts(tile.group, onCommon);
      row = kernel.listRuns(row, planes.length, onlyCounted ? common : -1);
      this.reportPatterns(tile.group, sink);
      if (totals[1] > 0) sink.wants(tile.group, 0, totals[1]);
      if (totals[2] > 0) sink.wants(tile.group, onCommon, totals[2]);
    }
  }

  private reportPatterns(group: number, sink: PatternCounter): void {
    const { kernel, patterns, totals } = this;
    for (let at = 0; at < 4 * totals[0]; at += 4) {
      if (!sink.wants(group, patterns[at], patterns[at + 1])) continue;
      for (let run = patterns[at + 2]; run >= 0;) {
        run = kernel.listPairs(run);
        sink.takeMany(this.rows, this.columns, totals[3]);
      }
    }
  }

  private open(tile: Tile): void {
    const { kernel, firstOpen, planes } = this;
    const { a, b, ordered, earlier } = tile;
    firstOpen.fill(0, 0, a.length);
    if (ordered) for (let row = 0; row < a.length; row++) firstOpen[row] = lowerBound(b, a[row] + 1);
    kernel.openTile(a.length, b.length);
    for (const key of earlier) {
      this.mark(planes.length, key, undefined, tile);
      kernel.closePairs(planes.length);
    }
  }

  /** Marks the pairs that agree on a variable, and gives the number of its values in the columns. */
  private mark(plane: number, key: Key, bulk: BulkMatcher | undefined, { a, b }: Tile): number {
    const { kernel } = this;
    gatherInto(this.rows, key.a, a, a.length);
    gatherInto(this.columns, key.b, b, b.length);
    const inRows = kernel.placeRows(plane);
    const inColumns = kernel.placeColumns();
    if (bulk) {
      bulk.load(this.distinctColumns, inColumns);
      bulk.readAhead?.(this.distinctRows, inRows);
      this.markAlike(bulk, inRows);
    } else kernel.markEqual(inRows);
    return inColumns;
  }

  private markAlike(bulk: BulkMatcher, count: number): void {
    const { kernel, distinctRows, hits } = this;
    for (let place = 0; place < count; place++) {
      const found = bulk.scan(distinctRows[place], hits);
      if (found > 0) kernel.markHits(place, found);
    }
  }
}
