import { sharedInts } from "../columns/arrays.ts";
import type { PairList } from "../space/pair-list.ts";
import { Forest } from "./forest.ts";

/** For each row its earlier entity, or 0; and the average that two different ones must exceed to merge. */
interface Earlier {
  ids: Int32Array;
  cut: number;
}

/** What is known besides the probabilities. */
interface Constraints {
  /** Pairs that never share a cluster, unless `together` forces it. */
  apart?: PairList;
  /** Pairs, among those scored, that merge first and whatever their probabilities. */
  together?: PairList;
  /** Rows with different labels, where -1 is none, are kept apart. So are rows that share a bit of `files`. */
  labels?: readonly Int32Array[];
  files?: Int32Array;
  /** Pairs that merge next, as far as those allow. */
  required?: PairList;
  /** Then each earlier entity forms again, as far as its pairs still connect it and none of them is `apart`. */
  earlier?: Earlier;
}

/** Clusters of rows, each with a linked list of its neighbours and the summed probability towards each. */
class ClusterGraph {
  readonly forest: Forest;
  private readonly sizes: Int32Array;
  private readonly heads: Int32Array;
  private readonly tails: Int32Array;
  /** The entry for each neighbour in the list being read, or -1. */
  private readonly entryOf: Int32Array;
  private readonly next: Int32Array;
  private readonly neighbours: Int32Array;
  private readonly sums: Float64Array;
  /** Whether a cluster has a record that must stay apart from another. */
  private readonly barred: Uint8Array;
  private entries = 0;

  /** `labels`, `files` and `earlier` are changed: they come to hold those of the clusters. */
  constructor(
    count: number,
    pairs: number,
    private readonly labels: readonly Int32Array[],
    private readonly files?: Int32Array,
    private readonly earlier?: Earlier,
  ) {
    this.forest = new Forest(count);
    this.sizes = new Int32Array(count).fill(1);
    this.heads = new Int32Array(count).fill(-1);
    this.barred = new Uint8Array(count);
    this.tails = new Int32Array(count);
    this.entryOf = new Int32Array(count).fill(-1);
    this.next = new Int32Array(2 * pairs).fill(-1);
    this.neighbours = new Int32Array(2 * pairs);
    this.sums = new Float64Array(2 * pairs);
  }

  connect(row: number, neighbour: number, weight: number): void {
    const entry = this.entries++;
    this.neighbours[entry] = neighbour;
    this.sums[entry] = weight;
    if (weight === -Infinity) this.barred[row] = 1;
    this.append(row, entry, entry);
  }

  merge(x: number, y: number): void {
    const kept = Math.min(x, y);
    const gone = Math.max(x, y);
    this.forest.join(kept, gone);
    for (const label of this.labels) if (label[kept] < 0) label[kept] = label[gone];
    if (this.files) this.files[kept] |= this.files[gone];
    if (this.earlier) this.earlier.ids[kept] ||= this.earlier.ids[gone];
    this.barred[kept] |= this.barred[gone];
    this.sizes[kept] += this.sizes[gone];
    this.append(kept, this.heads[gone], this.tails[gone]);
    this.heads[gone] = -1;
  }

  /** The neighbour with the highest average probability above `cut`, or -1. Ties go to the lowest number. */
  nearest(cluster: number, cut: number): number {
    const { next, neighbours, sums, sizes, entryOf } = this;
    this.tidy(cluster);
    let nearest = -1;
    let highest = cut;
    for (let entry = this.heads[cluster]; entry >= 0; entry = next[entry]) {
      const other = neighbours[entry];
      entryOf[other] = -1;
      const average = sums[entry] / (sizes[cluster] * sizes[other]);
      if (average < highest || (average === highest && other > nearest)) continue;
      if (this.clash(cluster, other) || average <= this.leastToJoin(cluster, other)) continue;
      nearest = other;
      highest = average;
    }
    return nearest;
  }

  /** Whether no pair that must stay apart, and no labels, stand between two clusters. */
  mayMerge(x: number, y: number): boolean {
    for (
      let entry = this.barred[x] && this.barred[y] ? this.heads[x] : -1;
      entry >= 0;
      entry = this.next[entry]
    )
      if (this.sums[entry] === -Infinity && this.forest.root(this.neighbours[entry]) === y) return false;
    return !this.clash(x, y);
  }

  private leastToJoin(x: number, y: number): number {
    const ids = this.earlier?.ids;
    return ids?.[x] && ids[y] && ids[x] !== ids[y] ? (this.earlier?.cut ?? 0) : -Infinity;
  }

  private clash(x: number, y: number): boolean {
    if (this.files && this.files[x] & this.files[y]) return true;
    return this.labels.some((label) => (label[x] | label[y]) >= 0 && label[x] !== label[y]);
  }

  /** Combines the entries that merges have left pointing at the same neighbour, adding up their sums. */
  private tidy(cluster: number): void {
    const { next, neighbours, sums, entryOf } = this;
    let entry = this.heads[cluster];
    this.heads[cluster] = -1;
    for (; entry >= 0; entry = next[entry]) {
      const other = this.forest.root(neighbours[entry]);
      if (other === cluster) continue;
      if (entryOf[other] >= 0) sums[entryOf[other]] += sums[entry];
      else {
        neighbours[entry] = other;
        entryOf[other] = entry;
        this.append(cluster, entry, entry);
      }
    }
    if (this.heads[cluster] >= 0) next[this.tails[cluster]] = -1;
  }

  private append(cluster: number, first: number, last: number): void {
    if (this.heads[cluster] < 0) this.heads[cluster] = first;
    else this.next[this.tails[cluster]] = first;
    this.tails[cluster] = last;
  }
}

function formAgain(graph: ClusterGraph, { a, b }: PairList, ids: Int32Array, apart?: PairList): void {
  const disputed = new Set(
    apart?.a.filter((row, pair) => ids[row] === ids[apart.b[pair]]).map((row) => ids[row]),
  );
  for (let pair = 0; pair < a.length; pair++) {
    const id = ids[a[pair]];
    if (id === 0 || id !== ids[b[pair]] || disputed.has(id)) continue;
    const [x, y] = [graph.forest.root(a[pair]), graph.forest.root(b[pair])];
    if (x !== y && graph.mayMerge(x, y)) graph.merge(x, y);
  }
}

/**
 * Each row's cluster, as its lowest row. Average linkage on the probabilities, where a pair that is not
 * listed counts as 0: the best two clusters merge while their average exceeds `cut`.
 */
export function clusterRows(
  count: number,
  pairs: PairList,
  p: Float64Array,
  cut = 0.25,
  { apart, together, labels = [], files, required, earlier }: Constraints = {},
): Int32Array {
  // Whole numbers add up exactly, so an average does not depend on the order of the merges behind it.
  const scale = 2 ** (21 + Math.clz32(p.length));
  const graph = new ClusterGraph(
    count,
    p.length + (apart?.a.length ?? 0),
    labels.map((label) => label.slice()),
    files?.slice(),
    earlier && { ids: earlier.ids.slice(), cut: earlier.cut * scale },
  );
  const connect = ({ a, b }: PairList, pair: number, weight: number): void => {
    graph.connect(a[pair], b[pair], weight);
    graph.connect(b[pair], a[pair], weight);
  };
  for (let pair = 0; pair < p.length; pair++) connect(pairs, pair, Math.floor(p[pair] * scale));
  apart?.a.forEach((_, pair) => connect(apart, pair, -Infinity));
  together?.a.forEach((row, pair) => {
    const [x, y] = [graph.forest.root(row), graph.forest.root(together.b[pair])];
    if (x !== y) graph.merge(x, y);
  });

  required?.a.forEach((row, pair) => {
    const [x, y] = [graph.forest.root(row), graph.forest.root(required.b[pair])];
    if (x !== y && graph.mayMerge(x, y)) graph.merge(x, y);
  });
  if (earlier) formAgain(graph, pairs, earlier.ids, apart);

  // A merge never raises an average, so following nearest neighbours until two are each other's gives the
  // same clusters as merging the best first (Murtagh 1983).
  const chain: number[] = [];
  const chained = new Uint8Array(count);
  for (let row = 0; row < count; row++) {
    for (let top = row; top >= 0;) {
      const nearest = graph.nearest(top, cut * scale);
      if (nearest >= 0 && !chained[nearest]) {
        chained[top] = 1;
        chain.push(top);
        top = nearest;
        continue;
      }
      const previous = chain.pop() ?? -1;
      if (previous >= 0) chained[previous] = 0;
      if (nearest < 0) top = previous;
      else {
        graph.merge(top, previous);
        top = chain.pop() ?? Math.min(top, previous);
        chained[top] = 0;
      }
    }
  }
  const clusters = sharedInts(count);
  for (let row = 0; row < count; row++) clusters[row] = graph.forest.root(row);
  return clusters;
}
