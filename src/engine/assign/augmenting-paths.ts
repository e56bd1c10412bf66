import TinyQueue from "tinyqueue";
import { groupRows } from "../columns/key.ts";
import { Random } from "../random.ts";
import { across, type Graph, Matching } from "./graph.ts";

/** The weights as exact multiples of one power of two. Floats would lose a weight of 1 beside one of 1e17. */
function wholeWeights(weights: Float64Array): bigint[] {
  const view = new DataView(new ArrayBuffer(8));
  const parts = [...new Set(weights)].map((weight) => {
    view.setFloat64(0, weight);
    const exponent = view.getUint16(0) >> 4;
    const digits = BigInt.asUintN(52, view.getBigUint64(0)) | (exponent > 0 ? 1n << 52n : 0n);
    return { weight, digits, exponent: Math.max(1, exponent) };
  });
  const unit = parts.reduce((lowest, { exponent }) => Math.min(lowest, exponent), Infinity);
  const whole = new Map(parts.map((part) => [part.weight, part.digits << BigInt(part.exponent - unit)]));
  return Array.from(weights, (weight) => whole.get(weight) as bigint);
}

interface Reached {
  column: number;
  distance: bigint;
  order: number;
}

/** Among equal distances the search goes breadth first, which keeps paths short under heavy ties. */
const nearerFirst = (x: Reached, y: Reached): number =>
  x.distance === y.distance ? x.order - y.order : x.distance < y.distance ? -1 : 1;

/**
 * Maximum-weight matching of a bipartite graph, in exact arithmetic, by shortest augmenting paths (Jonker and
 * Volgenant 1987). Records of one side are rows, the others columns. Each record has a price (its dual
 * variable) of at least 0. The slack of a pair, price(row) + price(column) − weight, is at least 0, and is 0
 * for a link.
 */
export function solveAugmentingPaths(graph: Graph, sides: Uint8Array): number[] {
  const weights = wholeWeights(graph.weights);
  const rowSide = 2 * sides.reduce((sum, side) => sum + side, 0) < graph.size ? 1 : 0;
  const rowOf = graph.a.map((record, pair) => (sides[record] === rowSide ? record : graph.b[pair]));
  const { rows: pairs, starts } = groupRows(rowOf, graph.size);
  const matching = new Matching(graph);
  const { linkOf } = matching;
  const prices = new Array<bigint>(graph.size).fill(0n);
  const distances = new Array<bigint>(graph.size).fill(0n);
  const reachedFrom = new Int32Array(graph.size).fill(-1);
  const reachedBy = new Int32Array(graph.size);

  /** Dijkstra's search for the cheapest end of a path: a free column, or a row that gives up its link. */
  const search = (root: number): number => {
    const heap = new TinyQueue([], nearerFirst);
    const settled: Reached[] = [];
    let end = root;
    let shortest = 0n;
    let order = 0;
    const scan = (row: number, distance: bigint): void => {
      const base = distance + prices[row];
      if (base < shortest) [end, shortest] = [row, base];
      for (let i = starts[row]; i < starts[row + 1]; i++) {
        const column = across(graph, pairs[i], row);
        const further = base + prices[column] - weights[pairs[i]];
        if (further >= shortest || (reachedFrom[column] === root && further >= distances[column])) continue;
        reachedFrom[column] = root;
        reachedBy[column] = pairs[i];
        distances[column] = further;
        if (linkOf[column] < 0) [end, shortest] = [column, further];
        else heap.push({ column, distance: further, order: order++ });
      }
    };
    // The root starts at a price of 0, so its slacks may be negative. That shifts all distances alike.
    scan(root, 0n);
    for (let step = heap.pop(); step && step.distance < shortest; step = heap.pop()) {
      if (step.distance !== distances[step.column]) continue;
      settled.push(step);
      scan(rowOf[linkOf[step.column]], step.distance);
    }
    prices[root] = -shortest;
    for (const { column, distance } of settled) {
      prices[column] += shortest - distance;
      prices[rowOf[linkOf[column]]] -= shortest - distance;
    }
    return end;
  };

  const release = (row: number): number => {
    const link = linkOf[row];
    if (link < 0) return -1;
    matching.unlink(link);
    return across(graph, link, row);
  };

  // The rows are shuffled because, in a long chain of pairs taken in order, each row's search would pass
  // through all the rows before it, which takes quadratic time.
  for (const root of new Random(1).shuffle([...sides.keys()])) {
    if (sides[root] !== rowSide) continue;
    const end = search(root);
    for (let column = sides[end] === rowSide ? release(end) : end; column >= 0;) {
      const pair = reachedBy[column];
      column = release(rowOf[pair]);
      matching.link(pair);
    }
  }
  return [...matching.links()];
}
