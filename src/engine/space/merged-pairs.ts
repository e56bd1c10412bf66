// Makes one list of several large ones, on more than one thread.

import { sharedInts, zeroed } from "../columns/arrays.ts";
import { accumulate, type Groups } from "../columns/key.ts";
import { itemTask, mapItems, type WorkerPool } from "../worker-pool.ts";
import { type PairList, partnersWithin } from "./pair-list.ts";

/** Each range of rows reads all the lists, so more than a few do not pay. */
const RANGES = 2;

interface Range {
  lists: PairList[];
  from: number;
  to: number;
  countB: number;
}

/** Gives the distinct partners of each row in a range. */
export const partnersTask = itemTask("merge pairs", ({ lists, from, to, countB }: Range, advance): Groups => {
  const partners = partnersWithin(lists, from, to);
  keepDistinct(partners, zeroed(new Int32Array(countB)));
  advance(1);
  return partners;
});

/** `lastSeen` has, for each row of B, one more than the last row that it was a partner of. */
function keepDistinct({ rows, starts }: Groups, lastSeen: Int32Array): void {
  for (let next = 1, read = 0, count = 0; next < starts.length; starts[next++] = count) {
    for (const end = starts[next]; read < end; read++) {
      const partner = (rows[count] = rows[read]);
      count += Number(lastSeen[partner] !== next);
      lastSeen[partner] = next;
    }
  }
}

/** Writes the pairs of a range of rows that begins at `from`. */
export const placePairsTask = itemTask(
  "place pairs",
  ({ rows, starts, from, a, b }: Groups & PairList & { from: number }, advance) => {
    b.set(rows.subarray(0, b.length));
    for (let row = 0; row + 1 < starts.length; row++)
      for (let i = starts[row], end = starts[row + 1]; i < end; i++) a[i] = from + row;
    advance(1);
  },
);

/** The pairs of some lists, each once, in the order of their rows of A. */
export async function mergedPairs(
  lists: PairList[],
  countA: number,
  countB: number,
  pool: WorkerPool,
): Promise<PairList> {
  const size = Math.ceil(countA / RANGES);
  const ranges = Array.from({ length: RANGES }, (_, i) => ({
    lists,
    from: i * size,
    to: (i + 1) * size,
    countB,
  }));
  const job = { label: "Merging pairs", total: RANGES, large: lists.some(({ a }) => a.length > 100_000) };
  const partners = await mapItems(pool, partnersTask, ranges, job);
  const ends = Int32Array.from([0, ...partners.map(({ starts }) => starts[size])]);
  const count = accumulate(ends);
  const [a, b] = [sharedInts(count), sharedInts(count)];
  const placings = partners.map((groups, i) => ({
    ...groups,
    from: ranges[i].from,
    a: a.subarray(ends[i], ends[i + 1]),
    b: b.subarray(ends[i], ends[i + 1]),
  }));
  await mapItems(pool, placePairsTask, placings, job);
  return { a, b };
}
