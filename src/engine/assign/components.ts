import { groupRows } from "../columns/key.ts";
import { Forest } from "./forest.ts";
import type { Graph } from "./graph.ts";

/** A connected part of a graph, with its records numbered afresh and its pairs in their old order. */
export interface Component extends Graph {
  /** The index of each pair in the whole graph. */
  pairs: Int32Array;
  /** The side, 0 or 1, of each record. Absent if the component has an odd cycle, and so is not bipartite. */
  sides?: Uint8Array;
}

export function* componentsOf(graph: Graph, pairs: Int32Array): Generator<Component> {
  // Finds the components and tests whether they are bipartite in one pass. Record r has two nodes, 2r and 2r
  // + 1, one for each side, and a pair joins nodes of opposite sides. Only an odd cycle can connect the two
  // nodes of one record.
  const forest = new Forest(2 * graph.size);
  for (const pair of pairs) {
    forest.join(2 * graph.a[pair], 2 * graph.b[pair] + 1);
    forest.join(2 * graph.a[pair] + 1, 2 * graph.b[pair]);
  }
  const codes = new Int32Array(graph.a.length);
  for (const pair of pairs) codes[pair] = forest.root(2 * graph.a[pair]) >> 1;
  const { rows, starts } = groupRows(codes, graph.size, pairs);
  const numbers = new Int32Array(graph.size).fill(-1);

  for (let lowest = 0; lowest < graph.size; lowest++) {
    const count = starts[lowest + 1] - starts[lowest];
    if (count === 0) continue;
    const members = rows.subarray(starts[lowest], starts[lowest + 1]);
    const sides: number[] = [];
    const renumber = (record: number): number =>
      numbers[record] >= 0
        ? numbers[record]
        : (numbers[record] = sides.push(forest.root(2 * record) & 1) - 1);
    const a = new Int32Array(count);
    const b = new Int32Array(count);
    const weights = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      a[i] = renumber(graph.a[members[i]]);
      b[i] = renumber(graph.b[members[i]]);
      weights[i] = Math.min(Math.max(graph.weights[members[i]], Number.MIN_VALUE), Number.MAX_VALUE);
    }
    const odd = forest.root(2 * lowest + 1) === 2 * lowest;
    yield {
      a,
      b,
      weights,
      size: sides.length,
      pairs: members,
      sides: odd ? undefined : Uint8Array.from(sides),
    };
  }
}
