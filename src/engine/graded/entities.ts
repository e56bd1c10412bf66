import { Forest } from "../assign/forest.ts";
import { indexesWhere } from "../columns/arrays.ts";
import { joinScored, pickScored, type ScoredPairs } from "../model/scored.ts";
import { keepPairs, mergeScored } from "../review/apply-review.ts";
import { LOWEST_CUT } from "./constants.ts";

/**
 * What average linkage is given in deduplication. A possible match counts between records that matches connect
 * already. The cut is one over the usual size of an entity: where most have two records a third must match both, but
 * a record is compared with only some of a large one.
 */
export function clusterEvidence(
  records: number,
  matches: ScoredPairs,
  possible: ScoredPairs,
): { pairs: ScoredPairs; cut: number } {
  const forest = new Forest(records);
  const matched = new Uint8Array(records);
  let weakest = 1;
  matches.a.forEach((a, i) => {
    forest.join(a, matches.b[i]);
    matched[a] = matched[matches.b[i]] = 1;
    if (matches.p[i] < weakest) weakest = matches.p[i];
  });
  const within = indexesWhere(
    possible.a.length,
    (i) => forest.root(possible.a[i]) === forest.root(possible.b[i]),
  );
  const size = 1 + (2 * matches.a.length) / (matched.reduce((sum, one) => sum + one, 0) || 1);
  // Under a low match threshold, a cluster of one match must still pass the cut.
  const cut = Math.max(LOWEST_CUT, Math.min(1 / size, 0.99 * weakest));
  return { pairs: joinScored(matches, pickScored(possible, within)), cut };
}

/** The matches and possible matches, which clustering may change. */
type Bands = Record<"matches" | "possible", ScoredPairs>;

/**
 * Makes the pairs agree with the clusters. A possible match within a cluster is `promoted` to a match, and a match
 * between two clusters is `demoted` to a possible one.
 */
export function settledBy(
  clusters: Int32Array,
  { matches, possible }: Bands,
): Bands & Record<"promoted" | "demoted", ScoredPairs> {
  const within = (a: number, b: number): boolean => clusters[a] === clusters[b];
  const between = (a: number, b: number): boolean => !within(a, b);
  const [promoted, demoted] = [keepPairs(possible, within), keepPairs(matches, between)];
  return {
    matches: mergeScored(keepPairs(matches, within), promoted),
    possible: mergeScored(keepPairs(possible, between), demoted),
    promoted,
    demoted,
  };
}
