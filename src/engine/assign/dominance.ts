import type { Matching } from "./graph.ts";

/** A round that closes less than this share of the open pairs is the last, which keeps the work linear. */
const LEAST_PROGRESS = 1 / 32;

/**
 * Links each pair whose weight is at least the sum of the next heaviest pair at each of its two records. Some
 * optimal matching contains such a pair, since it makes up for any links that it displaces. Returns the pairs
 * whose records are both still unlinked.
 */
export function linkDominant(matching: Matching, pairs: Int32Array): Int32Array {
  const { a, b, weights, size } = matching.graph;
  const best = new Int32Array(size);
  const second = new Int32Array(size);
  const weightOf = (pair: number): number => (pair < 0 ? 0 : weights[pair]);
  const rank = (record: number, pair: number): void => {
    if (weights[pair] > weightOf(best[record])) {
      second[record] = best[record];
      best[record] = pair;
    } else if (weights[pair] > weightOf(second[record])) second[record] = pair;
  };
  const dominates = (pair: number, x: number, y: number): boolean => {
    // Subtracting the heavier rival first keeps the sign exact (Sterbenz's lemma). Adding the two rivals
    // first could round the lighter one away.
    const margin = weights[pair] - Math.max(weightOf(x), weightOf(y)) - Math.min(weightOf(x), weightOf(y));
    return margin > 0 || (margin === 0 && (x < 0 || pair < x) && (y < 0 || pair < y));
  };

  for (let open = pairs; ;) {
    for (const pair of open) best[a[pair]] = best[b[pair]] = second[a[pair]] = second[b[pair]] = -1;
    for (const pair of open) {
      rank(a[pair], pair);
      rank(b[pair], pair);
    }
    for (const pair of open) {
      const leads = best[a[pair]] === pair && best[b[pair]] === pair;
      if (leads && dominates(pair, second[a[pair]], second[b[pair]])) matching.link(pair);
    }
    const before = open.length;
    open = matching.stillOpen(open);
    if (before - open.length <= before * LEAST_PROGRESS) return open;
  }
}
