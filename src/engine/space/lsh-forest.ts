import { concatenate, memoryOf, prefetch, sequence, sharedBytes, sharedInts } from "../columns/arrays.ts";
import type { Side } from "../columns/association.ts";
import { recordHashes } from "../columns/sample.ts";
import { risingOrder, WordSorter } from "../columns/word-sorter.ts";
import { FOREST, NEIGHBOURS } from "../graded/constants.ts";
import { Random } from "../random.ts";
import type { Task, WorkerPool } from "../worker-pool.ts";
import { type Halves, nearerCount, NeighbourCollector } from "./found-neighbours.ts";
import { CELLS, equalCells, SIGNED_PER_PART, signTask } from "./min-hash.ts";
import { NearestLists } from "./nearest-lists.ts";
import { type Formed, vectorsByValue } from "./record-vectors.ts";

// Nearest neighbours in large files, where no 3-gram is rare but a few of them together are (Bawa, Condie and Ganesan
// 2005, LSH Forest). Each tree is the records of both files sorted by four cells of their signatures, so those that
// share the most of these tokens come together. Of the records that it meets so, each keeps the most alike.

interface Forest {
  /** The records are numbered in the order of their hashes, so that the order of the rows breaks no tie. */
  signatures: Uint8Array;
  /** 1 for a record of B. */
  sides: Uint8Array;
  deduplicate: boolean;
  count: number;
}

/** Each thread has lists of its own, so the trees are shared among this many at most. */
const PARTS = 8;
const STRIP = 512;

/** Gives each record the key of a tree, and puts its side in the lowest bit of its number. */
function keyRecords({ signatures, sides }: Forest, tree: number, keys: Int32Array, order: Int32Array): void {
  const [w, x, y, z] = new Random(tree).shuffle(sequence(CELLS));
  for (let record = 0, at = 0; record < sides.length; record++, at += CELLS) {
    keys[record] =
      (signatures[at + w] << 24) |
      (signatures[at + x] << 16) |
      (signatures[at + y] << 8) |
      signatures[at + z];
    order[record] = 2 * record + sides[record];
  }
}

/** Sets each record against the last few before it that it could be paired with. */
function scan({ signatures, deduplicate, count }: Forest, order: Int32Array, nearest: NearestLists): void {
  const words = new Int32Array(signatures.buffer);
  const window = Math.ceil(FOREST.window * Math.max(count, NEIGHBOURS.count));
  const recent = new Int32Array(2 * window).fill(-1);
  const [records, lists] = [new Int32Array(STRIP), new Int32Array(STRIP)];
  for (let from = 0; from < order.length; from += STRIP) {
    const length = Math.min(STRIP, order.length - from);
    for (let i = 0; i < length; i++) lists[i] = (records[i] = order[from + i] >> 1) * count;
    // A signature or a list may lie across two lines of the cache, so both of its ends are fetched.
    for (const end of [0, CELLS - 1]) prefetch(signatures.subarray(end), records, length, Math.log2(CELLS));
    for (const end of [0, count - 1]) prefetch(memoryOf(nearest.entries.subarray(end)), lists, length, 2);
    for (let i = 0; i < length; i++) {
      const record = records[i];
      const own = window * (order[from + i] & 1);
      const others = deduplicate ? own : window - own;
      for (let k = others; k < others + window && recent[k] >= 0; k++) {
        const likeness = equalCells(words, record, recent[k]);
        nearest.offer(record, nearest.entryOf(recent[k], likeness));
        nearest.offer(recent[k], nearest.entryOf(record, likeness));
      }
      for (let k = own + window - 1; k > own; k--) recent[k] = recent[k - 1];
      recent[own] = record;
    }
  }
}

export const forestTask: Task<Forest, Int32Array> = {
  name: "search a forest",
  run(forest, share) {
    const { length } = forest.sides;
    const nearest = new NearestLists(sharedInts(length * forest.count), forest.count);
    const [keys, order] = [new Int32Array(length), new Int32Array(length)];
    const sorter = new WordSorter(keys, order);
    for (const part of share.parts) {
      for (let tree = part; tree < FOREST.trees; tree += PARTS) {
        keyRecords(forest, tree, keys, order);
        sorter.sort(0, length);
        scan(forest, order, nearest);
        share.advance(1);
      }
    }
    return nearest.entries;
  },
};

/** The signatures of the records that have a value, with the side and the row of each. */
async function signed(
  formed: Formed,
  files: readonly Side[],
  pool: WorkerPool,
): Promise<Pick<Forest, "signatures" | "sides"> & { rows: Int32Array }> {
  const variables = formed.map(({ values }) => values);
  const columns = variables.map((values) => concatenate(files.map((side) => values[side])));
  const hashes = concatenate(files.map((side) => recordHashes(variables, side)));
  const order = risingOrder(hashes).filter((row) => columns.some((codes) => codes[row] >= 0));
  const places = sharedInts(hashes.length).fill(-1);
  const sides = sharedBytes(order.length);
  const inA = variables[0].a.length;
  order.forEach((row, place) => {
    places[row] = place;
    sides[place] = Number(row >= inA);
  });
  const into = sharedBytes(CELLS * order.length);
  const parts = Math.ceil(places.length / SIGNED_PER_PART);
  await pool.run(
    signTask,
    { vectors: vectorsByValue(formed, 1 << 20), columns, places, into },
    { label: "Hashing records", parts, total: parts, large: parts > 1 },
  );
  return { signatures: into, sides, rows: order.map((row) => (row < inA ? row : row - inA)) };
}

/** Each record of the files that are `asking`, with about its `count` nearest. A pair may come twice. */
export async function forestNeighbours(
  formed: Formed,
  count: number,
  asking: readonly Side[],
  deduplicate: boolean,
  pool: WorkerPool,
): Promise<Halves> {
  const { signatures, sides, rows } = await signed(formed, deduplicate ? ["a"] : ["a", "b"], pool);
  const [first, ...more] = await pool.run(
    forestTask,
    { signatures, sides, deduplicate, count },
    { label: "Finding neighbours", parts: PARTS, total: FOREST.trees, large: true },
  );
  const nearest = new NearestLists(first, count);
  for (const entries of more) nearest.offerAll(entries);
  const found = new NeighbourCollector(nearerCount(count), deduplicate, sides.length);
  const [aAsks, bAsks] = [asking.includes("a"), asking.includes("b")];
  nearest.each((owner, record, rank) => {
    if (sides[owner] === 0 && aAsks) found.add(rows[owner], rows[record], rank);
    else if (sides[owner] === 1 && bAsks) found.add(rows[record], rows[owner], rank);
  });
  return found.finish();
}
