import type { Matching } from "./graph.ts";

/** Links the open ones among `pairs` by falling weight, the lower keys first, and gives those it linked. */
export function linkGreedily(
  matching: Matching,
  pairs: Iterable<number> = matching.graph.weights.keys(),
): number[] {
  const { weights } = matching.graph;
  const links = [];
  for (const pair of Array.from(pairs).sort((x, y) => weights[y] - weights[x] || x - y)) {
    if (!matching.isOpen(pair)) continue;
    matching.link(pair);
    links.push(pair);
  }
  return links;
}
