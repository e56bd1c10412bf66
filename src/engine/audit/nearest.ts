import { gather, indexesWhere, sequence } from "../columns/arrays.ts";
import type { Side } from "../columns/association.ts";
import { firstByHash, recordHashes } from "../columns/sample.ts";
import type { Variable } from "../columns/variable.ts";
import type { Feature } from "../graded/columns/features.ts";
import { findKind } from "../graded/columns/kinds.ts";
import { LARGE_FILE } from "../graded/constants.ts";
import { recordSimilarities } from "../graded/teaching/similarity.ts";
import { nearestInB } from "../space/neighbours.ts";
import { distinctPairs, lowerFirst, type PairList, pickPairs } from "../space/pair-list.ts";
import type { WorkerPool } from "../worker-pool.ts";
import { AUDIT } from "./constants.ts";
import type { Blocks } from "./strata.ts";

/** Rows in no link, in a random order. */
function unlinkedRows(variables: readonly Variable[], side: Side, linked: readonly Int32Array[]): Int32Array {
  const hashes = recordHashes(variables, side);
  const isLinked = new Uint8Array(hashes.length);
  for (const rows of linked) for (const row of rows) isLinked[row] = 1;
  const rows = indexesWhere(hashes.length, (row) => !isLinked[row]);
  return gather(rows, firstByHash(gather(hashes, rows), rows.length));
}

/**
 * Each record that is in no link, with the record most like it, whether or not the search space held the pair. Of two
 * files, the one with fewer such records asks. `weigh`, a model of several
 * levels, picks among the most similar. Where the records are many, a sample stands for `scale` times as many.
 */
export async function nearestToUnlinked(
  features: readonly Feature[],
  matches: PairList,
  oneToOne: boolean,
  weigh: ((pairs: PairList) => Float64Array) | undefined,
  pool: WorkerPool,
): Promise<{ neighbours: Blocks; scale: number }> {
  const variables = features.map(({ values }) => values);
  const deduplicate = variables[0].a === variables[0].b;
  const free = {
    a: unlinkedRows(variables, "a", deduplicate ? [matches.a, matches.b] : [matches.a]),
    b: unlinkedRows(variables, "b", deduplicate ? [matches.a, matches.b] : [matches.b]),
  };
  const [side, other] = free.a.length <= free.b.length ? (["a", "b"] as const) : (["b", "a"] as const);
  const queries = free[side].subarray(0, AUDIT.queries);
  const targets =
    oneToOne || variables[0][other].length > LARGE_FILE ? free[other] : sequence(variables[0][other].length);
  const formed = features.map(({ kind, values }) => ({
    form: findKind(kind).form,
    values: { ...values, a: gather(values[side], queries), b: gather(values[other], targets) },
  }));
  const count = weigh
    ? Math.max(1, Math.min(AUDIT.shortlist, Math.floor(AUDIT.weighed / (queries.length || 1))))
    : 1;
  // In one file the record itself is the nearest.
  const found = await nearestInB(formed, count + Number(deduplicate), pool);
  const [own, theirs] = [gather(queries, found.a), gather(targets, found.b)];
  const all = deduplicate
    ? lowerFirst(own, theirs)
    : side === "a"
      ? { a: own, b: theirs }
      : { a: theirs, b: own };
  const weights = weigh?.(all);
  const best = new Int32Array(queries.length).fill(-1);
  found.a.forEach((query, i) => {
    if (deduplicate && own[i] === theirs[i]) return;
    if (best[query] < 0 || (weights && weights[i] > weights[best[query]])) best[query] = i;
  });
  const pairs = distinctPairs(
    pickPairs(
      all,
      best.filter((i) => i >= 0),
    ),
  );
  const score = weigh?.(pairs) ?? Float64Array.from(recordSimilarities(features, pairs));
  return { neighbours: { ...pairs, score }, scale: free[side].length / (queries.length || 1) || 1 };
}
