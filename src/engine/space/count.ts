import type { Task, WorkerPool } from "../worker-pool.ts";

import type { BlockLayout, Layout } from "./layout.ts";
import { partCount, visitPart } from "./visit.ts";

export const countPairsTask: Task<Layout, number> = {
  name: "count pairs",
  run(layout, share) {
    let pairs = 0;
    for (const part of share.parts) {
      visitPart(layout, part, { pair: () => pairs++ });
      share.advance(1);
    }
    return pairs;
  },
};

/** The pairs of all passes, counting again those that several passes have. */
export function pairsAtMost({ passes }: BlockLayout): number {
  return passes.reduce((pairs, pass) => pairs + pass.pairs, 0);
}

/** Overlapping passes are counted pair by pair, which is not worth the wait beyond this many. */
const MOST_COUNTED = 5e8;

export interface PairCount {
  pairs: number;
  /** False when `pairs` is an upper bound. */
  exact: boolean;
}

export async function countPairs(layout: Layout, pool: WorkerPool): Promise<PairCount> {
  if (layout.kind === "list") return { pairs: layout.a.length, exact: true };
  if (layout.kind === "blocks") {
    const pairs = pairsAtMost(layout);
    if (layout.passes.length === 1 || pairs > MOST_COUNTED)
      return { pairs, exact: layout.passes.length === 1 };
  }
  const parts = partCount(layout);
  const job = { label: "Counting pairs", parts, total: parts, large: parts > 8 };
  const shares = await pool.run(countPairsTask, layout, job);
  return { pairs: shares.reduce((sum, pairs) => sum + pairs), exact: true };
}
