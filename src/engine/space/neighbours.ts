import { concatenate } from "../columns/arrays.ts";
import type { Side } from "../columns/association.ts";
import type { Linkage } from "../columns/linkage.ts";
import { recordHashes } from "../columns/sample.ts";
import { FOREST, NEIGHBOURS } from "../graded/constants.ts";
import { inForm } from "../prepare/forms.ts";
import { withoutPlaceholders } from "../prepare/placeholders.ts";
import type { Task, WorkerPool } from "../worker-pool.ts";
import { type Halves, nearerCount, NeighbourCollector } from "./found-neighbours.ts";
import { forestNeighbours } from "./lsh-forest.ts";
import type { NeighbourSettings } from "./method.ts";
import { distinctPairs, type PairList } from "./pair-list.ts";
import { type Formed, recordVectors, type Sparse, transpose } from "./record-vectors.ts";

interface Search {
  queries: Sparse;
  targets: Sparse;
  index: Sparse;
  /**
   * A hash of each target record's values. Ties are broken by hash, so that the order of the rows does not
   * matter.
   */
  hashes: Int32Array;
  deduplicate: boolean;
  count: number;
  /** So many of them, the nearest, are told from the rest. */
  half: number;
  /** How many entries of the inverted index the search for one record may read. */
  budget: number;
}

const ROWS_PER_PART = 64;
/** An entry of the index takes as long to add as so many terms of a dot product. */
const ENTRY_COST = 2;

/** Moves the `count` rows with the highest scores to the front, by Hoare's selection. */
function selectBest(
  rows: Int32Array,
  length: number,
  count: number,
  scores: Float64Array,
  hashes: Int32Array,
): void {
  for (let low = 0, high = length - 1; low < high && count <= high;) {
    const score = scores[rows[count]];
    const hash = hashes[rows[count]];
    let i = low;
    let j = high;
    while (i <= j) {
      while (scores[rows[i]] > score || (scores[rows[i]] === score && hashes[rows[i]] > hash)) i++;
      while (scores[rows[j]] < score || (scores[rows[j]] === score && hashes[rows[j]] < hash)) j--;
      if (i > j) break;
      const moved = rows[i];
      rows[i++] = rows[j];
      rows[j--] = moved;
    }
    if (j < count) low = i;
    if (count < i) high = j;
  }
}

/** The same for a few among many. Rows that beat the best so far are gathered, and sifted whenever there are enough. */
function selectFew(
  rows: Int32Array,
  length: number,
  count: number,
  scores: Float64Array,
  hashes: Int32Array,
): void {
  let least = 0;
  let kept = 0;
  for (let i = 0; i < length; i++) {
    const row = rows[i];
    if (scores[row] < least) continue;
    rows[i] = rows[kept];
    rows[kept++] = row;
    if (kept < 3 * count) continue;
    selectBest(rows, kept, count, scores, hashes);
    least = scores[rows[count]];
    kept = count;
  }
  selectBest(rows, kept, count, scores, hashes);
}

/** Adds a token's part to the score of each record that has it. Those met first join the `found` in `touched`. */
// prettier-ignore
function addPostings(
  { starts, indexes, weights }: Sparse, token: number, weight: number,
  scores: Float64Array, touched: Int32Array, found: number,
): number {
  for (let k = starts[token], end = starts[token + 1]; k < end; k++) {
    const other = indexes[k];
    const score = scores[other];
    touched[found] = other;
    found += +(score === 0);
    scores[other] = score + weight * weights[k];
  }
  return found;
}

function tokensOf({ starts }: Sparse, rows: Int32Array, count: number): number {
  let tokens = 0;
  for (let i = 0; i < count; i++) tokens += starts[rows[i] + 1] - starts[rows[i]];
  return tokens;
}

function dotProduct(query: Float32Array, { starts, indexes, weights }: Sparse, row: number): number {
  const end = starts[row + 1];
  let product = 0;
  let k = starts[row];
  for (; k + 4 <= end; k += 4) {
    product += query[indexes[k]] * weights[k];
    product += query[indexes[k + 1]] * weights[k + 1];
    product += query[indexes[k + 2]] * weights[k + 2];
    product += query[indexes[k + 3]] * weights[k + 3];
  }
  for (; k < end; k++) product += query[indexes[k]] * weights[k];
  return product;
}

/**
 * Makes the function that finds a record's nearest neighbours. It collects candidates from the inverted
 * index, rarest tokens first, until the budget is spent. A shortlist of the best is then ranked by the full
 * dot product. The nearer half come first.
 */
function searcher({
  queries,
  targets,
  index,
  hashes,
  deduplicate,
  count,
  half,
  budget,
}: Search): (row: number) => Int32Array {
  const scores = new Float64Array(hashes.length);
  const touched = new Int32Array(hashes.length + 1);
  const query = new Float32Array(index.starts.length);
  const size = index.starts.length;
  let order = new Float64Array(0);
  return (row) => {
    const from = queries.starts[row];
    const to = queries.starts[row + 1];
    if (order.length < to - from) order = new Float64Array(2 * (to - from));
    let tokens = 0;
    let unread = 0;
    for (let k = from; k < to; k++) {
      const token = queries.indexes[k];
      if (query[token] === 0) {
        const entries = index.starts[token + 1] - index.starts[token];
        order[tokens++] = entries * size + token;
        unread += entries;
      }
      query[token] += queries.weights[k];
    }
    order.subarray(0, tokens).sort();
    let found = 0;
    // A record is not its own neighbour.
    if (deduplicate) scores[row] = 1;
    let t = 0;
    for (let read = 0; t < tokens; t++) {
      const token = order[t] % size;
      const entries = index.starts[token + 1] - index.starts[token];
      if ((read += entries) > budget * (found > count ? 1 : NEIGHBOURS.stretch)) break;
      found = addPostings(index, token, query[token], scores, touched, found);
      unread -= entries;
    }
    const shortlist = Math.min(found, count + NEIGHBOURS.shortlist);
    selectFew(touched, found, shortlist, scores, hashes);
    // Both ways give the whole dot products. Where the shortlist is long, the rest of the index is the shorter read.
    if (ENTRY_COST * unread < tokensOf(targets, touched, shortlist)) {
      for (; t < tokens; t++)
        found = addPostings(index, order[t] % size, query[order[t] % size], scores, touched, found);
    } else for (let i = 0; i < shortlist; i++) scores[touched[i]] = dotProduct(query, targets, touched[i]);
    if (deduplicate) scores[row] = 0;
    selectBest(touched, shortlist, count, scores, hashes);
    selectBest(touched, Math.min(count, shortlist), half, scores, hashes);
    if (16 * found > scores.length) scores.fill(0);
    else for (let i = 0; i < found; i++) scores[touched[i]] = 0;
    for (let k = from; k < to; k++) query[queries.indexes[k]] = 0;
    return touched.subarray(0, Math.min(count, shortlist));
  };
}

export const neighboursTask: Task<Search, Halves> = {
  name: "find neighbours",
  run(search, share) {
    const nearest = searcher(search);
    const found = new NeighbourCollector(search.half, search.deduplicate, search.queries.starts.length - 1);
    for (const part of share.parts) {
      const end = Math.min((part + 1) * ROWS_PER_PART, search.queries.starts.length - 1);
      for (let row = part * ROWS_PER_PART; row < end; row++) {
        const others = nearest(row);
        for (let rank = 0; rank < others.length; rank++) found.add(row, others[rank], rank);
      }
      share.advance(1);
    }
    return found.finish();
  },
};

/** Gives the function that finds, for each record of one side, its neighbours on the other. */
function searchesOn(
  formed: Formed,
  count: number,
  half: number,
  deduplicate: boolean,
  pool: WorkerPool,
): (side: Side, other: Side) => Promise<Halves[]> {
  const records = { a: formed[0].values.a.length, b: formed[0].values.b.length };
  const size = 1 << (records.a + records.b > 100_000 ? 20 : 18);
  const vectors = recordVectors(formed, size);
  return async (side, other) => {
    const input = {
      queries: vectors[side],
      targets: vectors[other],
      index: transpose(vectors[other], vectors.tokens),
      hashes: recordHashes(
        formed.map(({ values }) => values),
        other,
      ),
      deduplicate,
      count,
      half,
      budget: Math.max(NEIGHBOURS.leastReads * count, NEIGHBOURS.reads / records[side]),
    };
    const parts = Math.ceil(records[side] / ROWS_PER_PART);
    const shares = await pool.run(neighboursTask, input, {
      label: "Finding neighbours",
      parts,
      total: parts,
      large: parts > 8,
    });
    const turned = ({ a, b }: PairList): PairList => (side === "a" ? { a, b } : { a: b, b: a });
    return shares.map(({ nearer, farther }) => ({ nearer: turned(nearer), farther: turned(farther) }));
  };
}

/** Sorted pairs of neighbours. The lists of those among the nearer half of a record's are in no order. */
type Neighbours = PairList & { nearer: PairList[] };

/** For each record of A, the `count` nearest of B. */
export async function nearestInB(formed: Formed, count: number, pool: WorkerPool): Promise<PairList> {
  const lists = (await searchesOn(formed, count, count, false, pool)("a", "b")).map(({ nearer }) => nearer);
  return { a: concatenate(lists.map(({ a }) => a)), b: concatenate(lists.map(({ b }) => b)) };
}

async function search(
  linkage: Linkage,
  { variables, count, lookups = ["index"] }: NeighbourSettings,
  pool: WorkerPool,
): Promise<Neighbours> {
  const { deduplicate } = linkage;
  const formed = variables.map(({ variable, form }) => ({
    form,
    values: withoutPlaceholders(inForm(linkage.variable(variable), form)),
  }));
  const records = { a: linkage.a.keys.length, b: linkage.b.keys.length };
  // Most records of a far larger file have no match, so only the smaller one looks for its neighbours.
  const asking: Side[] = [];
  if (records.a <= NEIGHBOURS.lopsided * records.b) asking.push("a");
  if (records.b <= NEIGHBOURS.lopsided * records.a && !deduplicate) asking.push("b");
  const lists = [];
  if (lookups.includes("forest"))
    lists.push(await forestNeighbours(formed, count, asking, deduplicate, pool));
  if (lookups.includes("index")) {
    const from = searchesOn(formed, count, nearerCount(count), deduplicate, pool);
    for (const side of asking) lists.push(...(await from(side, side === "a" ? "b" : "a")));
  }
  const nearer = lists.map((found) => found.nearer);
  return { ...distinctPairs(...nearer, ...lists.map(({ farther }) => farther)), nearer };
}

/** The lookups that pay among so many pairs of records. */
export const lookupsFor = (pairs: number): NeighbourSettings["lookups"] =>
  pairs <= FOREST.from ? ["index"] : pairs <= FOREST.alone ? ["index", "forest"] : ["forest"];

const latest = new WeakMap<Linkage, { settings: string; pairs: Neighbours }>();

/**
 * Each record with its nearest neighbours by TF-IDF of 3-grams, and by rank for numbers and dates. Sorted.
 */
export async function neighboursOf(
  linkage: Linkage,
  settings: NeighbourSettings,
  pool: WorkerPool,
): Promise<Neighbours> {
  const name = JSON.stringify([
    settings.count,
    settings.lookups,
    settings.variables.map(({ variable, form }) => [variable, form]),
  ]);
  const known = latest.get(linkage);
  const pairs = known?.settings === name ? known.pairs : await search(linkage, settings, pool);
  latest.set(linkage, { settings: name, pairs });
  return pairs;
}
