import { indexesWhere } from "../columns/arrays.ts";
import { limitOf, type PairList } from "../space/pair-list.ts";

/** Pairs as edges between records numbered below `size`. */
export interface Graph extends PairList {
  weights: Float64Array;
  size: number;
}

/**
 * In linking, the records of B are numbered after those of A, so the pairs stay sorted with `a` below `b`.
 */
export function graphOf({ a, b }: PairList, weights: Float64Array, deduplicate: boolean): Graph {
  const offset = deduplicate ? 0 : limitOf(a);
  const shifted = new Int32Array(b.length);
  for (let pair = 0; pair < b.length; pair++) shifted[pair] = b[pair] + offset;
  return { a, b: shifted, weights, size: limitOf(shifted) };
}

/** Pairs of a graph that share no record. */
export class Matching {
  /** The link of each record, or -1. */
  readonly linkOf: Int32Array;

  constructor(readonly graph: Graph) {
    this.linkOf = new Int32Array(graph.size).fill(-1);
  }

  /** Whether both records of the pair are free. */
  isOpen(pair: number): boolean {
    return this.linkOf[this.graph.a[pair]] < 0 && this.linkOf[this.graph.b[pair]] < 0;
  }

  link(pair: number): void {
    this.linkOf[this.graph.a[pair]] = this.linkOf[this.graph.b[pair]] = pair;
  }

  unlink(pair: number): void {
    this.linkOf[this.graph.a[pair]] = this.linkOf[this.graph.b[pair]] = -1;
  }

  stillOpen(pairs: Int32Array): Int32Array {
    const open = new Int32Array(pairs.length);
    let count = 0;
    for (let i = 0; i < pairs.length; i++) if (this.isOpen(pairs[i])) open[count++] = pairs[i];
    return open.subarray(0, count);
  }

  links(): Int32Array {
    const { a } = this.graph;
    return indexesWhere(a.length, (pair) => this.linkOf[a[pair]] === pair);
  }
}

/** The record at the other end of a pair. */
export const across = ({ a, b }: PairList, pair: number, record: number): number =>
  a[pair] + b[pair] - record;
