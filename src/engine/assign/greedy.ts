import type { Matching } from "./graph.ts";

/**
 * Goes through `pairs` by falling weight, and links each whose records are both free. Ties go to the lower
 * record numbers. Returns the pairs that it linked.
 */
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
