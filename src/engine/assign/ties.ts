import { mark, unmarked } from "../columns/arrays.ts";
import { findPair, type PairList } from "../space/pair-list.ts";
import { across, graphOf, Matching } from "./graph.ts";

/** Chains of exchanges seldom need more than two passes; the bound keeps a contrived one linear. */
const MOST_PASSES = 16;

interface Exchange {
  dropped: number[];
  taken: number[];
}

/**
 * The exchange, if any, by which an unlinked pair can replace a link of equal weight without lowering the
 * total. Either the pair's other record is free; or the pair breaks a second link too, and the two records
 * left without partners form a pair at least as heavy as that second link.
 */
function evenExchange({ graph, linkOf }: Matching, pair: number): Exchange | undefined {
  const { a, b, weights } = graph;
  const first = linkOf[a[pair]];
  const second = linkOf[b[pair]];
  if (first === second) return undefined;
  if (first < 0 || second < 0) {
    const link = Math.max(first, second);
    return weights[link] === weights[pair] ? { dropped: [link], taken: [pair] } : undefined;
  }
  if (weights[first] !== weights[pair] && weights[second] !== weights[pair]) return undefined;
  const x = across(graph, first, a[pair]);
  const y = across(graph, second, b[pair]);
  const rest = findPair(graph, Math.min(x, y), Math.max(x, y));
  const broken = weights[first] === weights[pair] ? second : first;
  return rest >= 0 && weights[rest] >= weights[broken]
    ? { dropped: [first, second], taken: [pair, rest] }
    : undefined;
}

/**
 * Breaks ties in favour of lower record numbers, by exchanges that do not lower the total weight, so that the
 * result does not reflect a solver's arbitrary choice among equally good matchings.
 */
export function settleTies(matching: Matching): void {
  const { graph, linkOf } = matching;
  const precedes = (pair: number, record: number): boolean => linkOf[record] < 0 || pair < linkOf[record];
  for (let pass = 0, changed = true; changed && pass < MOST_PASSES; pass++) {
    changed = false;
    for (let pair = 0; pair < graph.a.length; pair++) {
      const exchange =
        precedes(pair, graph.a[pair]) && precedes(pair, graph.b[pair]) && evenExchange(matching, pair);
      if (!exchange) continue;
      for (const link of exchange.dropped) matching.unlink(link);
      for (const link of exchange.taken) matching.link(link);
      changed = true;
    }
  }
}

/** Counts the links that had an equally good alternative, and were chosen only by their record numbers. */
export function countTiedLinks(
  pairs: PairList,
  weights: Float64Array,
  links: Int32Array,
  deduplicate: boolean,
): number {
  const matching = new Matching(graphOf(pairs, weights, deduplicate));
  for (let i = 0; i < links.length; i++) matching.link(links[i]);
  const tied = new Set<number>();
  const linked = new Uint8Array(weights.length);
  mark(linked, links);
  for (const pair of unmarked(linked))
    evenExchange(matching, pair)?.dropped.forEach((link) => tied.add(link));
  return tied.size;
}
