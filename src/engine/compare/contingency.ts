import { concatenate } from "../columns/arrays.ts";
import type { Layout } from "../space/layout.ts";
import type { PairList } from "../space/pair-list.ts";
import { partCount, visitPart } from "../space/visit.ts";
import type { Task, WorkerPool, Workload } from "../worker-pool.ts";
import { Comparer } from "./comparer.ts";
import type { BoundCondition } from "./condition.ts";
import { type Counts, PatternCounter, type Wanted } from "./pattern-counter.ts";

export interface Contingency {
  /** For each group, how many pairs have each pattern. */
  counts: Counts;
  /** By pattern, all the pairs that have it, in no set order. Only rare or wanted patterns are kept. */
  kept: Map<number, PairList>;
}

interface Comparing {
  layout: Layout;
  conditions: BoundCondition[];
  wanted?: Wanted;
}

export const compareTask: Task<Comparing, Contingency & { dropped: number[] }> = {
  name: "compare",
  run({ layout, conditions, wanted }, share) {
    const { a, b } = conditions[0].values;
    const counter = new PatternCounter(wanted ?? Math.max(a.length, b.length));
    const sink = new Comparer(conditions).into(counter);
    for (const part of share.parts) {
      visitPart(layout, part, sink);
      share.advance(1);
    }
    sink.flush();
    return counter.finish();
  },
};

function comparingJob(layout: Layout): Workload {
  const parts = partCount(layout);
  return { label: "Comparing pairs", parts, total: parts, large: parts > 3 };
}

/**
 * Counts the patterns of a search space. The pairs of rare patterns are kept as they pass, so that most runs
 * need no second pass; with `wanted`, exactly the wanted pairs are kept instead.
 */
export async function comparePairs(comparing: Comparing, pool: WorkerPool): Promise<Contingency> {
  const shares = await pool.run(compareTask, comparing, comparingJob(comparing.layout));
  const counts: Counts = new Map();
  for (const [group, patterns] of shares.flatMap((share) => [...share.counts])) {
    const known = counts.get(group);
    counts.set(group, known ? pooledCounts([known, patterns]) : patterns);
  }
  const dropped = new Set(shares.flatMap((share) => share.dropped));
  const kept = new Map<number, PairList>();
  for (const pattern of new Set(shares.flatMap((share) => [...share.kept.keys()]))) {
    if (dropped.has(pattern)) continue;
    const lists = shares.flatMap((share) => share.kept.get(pattern) ?? []);
    kept.set(pattern, { a: concatenate(lists.map(({ a }) => a)), b: concatenate(lists.map(({ b }) => b)) });
  }
  return { counts, kept };
}

/** The counts of all groups together. */
export function pooledCounts(counts: Iterable<Map<number, number>>): Map<number, number> {
  const pooled = new Map<number, number>();
  for (const patterns of counts) {
    for (const [pattern, count] of patterns) pooled.set(pattern, (pooled.get(pattern) ?? 0) + count);
  }
  return pooled;
}
