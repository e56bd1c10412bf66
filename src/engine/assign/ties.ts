import { findPair, type PairList } from "../space/pair-list.ts";
import { across, graphOf, Matching } from "./graph.ts";

/** Chains of exchanges seldom need more than two passes; the bound keeps a contrived one linear. */
const MOST_PASSES = 16;

interface Exchange {
  dropped: number[];
  taken: number[];
}

/**
 * How an unchosen pair can replace a link of its own weight at no loss: its other record is free, or the two
 * records that it leaves behind make a pair as good as the other link that it breaks.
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

/** Makes the even exchanges that lead to lower keys, so that a solver's own choice among equals does not show. */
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

/** The links that had an equally good alternative, so that only the order of the keys decided for them. */
export function countTiedLinks(
  pairs: PairList,
  weights: Float64Array,
  links: Int32Array,
  deduplicate: boolean,
): number {
  const matching = new Matching(graphOf(pairs, weights, deduplicate));
  for (let i = 0; i < links.length; i++) matching.link(links[i]);
  const tied = new Set<number>();
  for (let pair = 0; pair < weights.length; pair++) {
    evenExchange(matching, pair)?.dropped.forEach((link) => tied.add(link));
  }
  return tied.size;
}
