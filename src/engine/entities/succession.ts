// Which records of a file are which of its earlier version.

import { gather, indexesWhere, sharedInts } from "../columns/arrays.ts";
import type { Side } from "../columns/association.ts";
import { cellOf, type Dataset } from "../columns/dataset.ts";
import { lowerFirst, type PairList, pairOrder, pickPairs } from "../space/pair-list.ts";
import { itemTask } from "../worker-pool.ts";
import { type RecordHashes, RecordIndex } from "./identity.ts";

/** How the records of a file correspond to those of its earlier version. */
export interface Succession {
  /** For each row, its row in the earlier version, or -1 for a new record. */
  earlier: Int32Array;
  /** The same, but -1 for a changed record too. */
  unchanged: Int32Array;
}

/** The hashes of the earlier version of a file, and of the later, on the same columns. */
type HashedVersions = readonly RecordHashes[];

/** Records are the same if they are equal on `identity`, and unchanged if also on `content`. `known` are matched already. */
export const successionTask = itemTask(
  "recognise records",
  (
    {
      identity,
      content: [was, is],
      known,
    }: { identity: HashedVersions; content: HashedVersions; known?: Int32Array },
    advance,
  ): Succession => {
    const earlier = known ?? sharedInts(is.high.length).fill(-1);
    // Where records were only added at the end, no index is needed.
    const [before, after] = identity;
    let alike = 0;
    while (
      !known &&
      alike < before.high.length &&
      before.high[alike] === after.high[alike] &&
      before.low[alike] === after.low[alike]
    )
      earlier[alike] = alike++;
    if (alike < before.high.length) new RecordIndex(before).find(after, earlier);
    const unchanged = sharedInts(earlier.length);
    for (let row = 0; row < earlier.length; row++) {
      const old = earlier[row];
      unchanged[row] = old >= 0 && was.high[old] === is.high[row] && was.low[old] === is.low[row] ? old : -1;
    }
    advance(1);
    return { earlier, unchanged };
  },
);

/** For each of `count` earlier rows, the row that it has become, or -1. */
export function laterRows(earlier: Int32Array, count: number): Int32Array {
  const later = sharedInts(count).fill(-1);
  for (let row = 0; row < earlier.length; row++) if (earlier[row] >= 0) later[earlier[row]] = row;
  return later;
}

/** The pairs whose records are both in the new version, by their new rows, with the place that each had in the list. */
export function movedPairs(
  pairs: PairList,
  later: Record<Side, Int32Array>,
  deduplicate: boolean,
): PairList & { places: Int32Array } {
  const all = { a: gather(later.a, pairs.a), b: gather(later.b, pairs.b) };
  const places = indexesWhere(all.a.length, (i) => (all.a[i] | all.b[i]) >= 0);
  const { a, b } = pickPairs(all, places);
  const moved = deduplicate ? lowerFirst(a, b) : { a, b };
  const order = pairOrder(moved);
  return { ...pickPairs(moved, order), places: gather(places, order) };
}

/** Whether two records differ on most of the columns that both have a value in, leaving out those of the `id`. */
export function isAnotherRecord(
  before: Dataset,
  old: number,
  after: Dataset,
  row: number,
  id: readonly string[],
): boolean {
  const values = before.columns.flatMap((was) => {
    const is = id.includes(was.name) ? undefined : after.columns.find(({ name }) => name === was.name);
    return is ? [[cellOf(was, old), cellOf(is, row)]] : [];
  });
  const filled = values.filter(([was, is]) => was && is);
  return 2 * filled.filter(([was, is]) => was !== is).length > filled.length;
}
