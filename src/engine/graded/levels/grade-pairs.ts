import { sharedBytes, sharedSingles } from "../../columns/arrays.ts";
import { type PairList, pairsBetween } from "../../space/pair-list.ts";
import type { Task, WorkerPool } from "../../worker-pool.ts";
import type { Feature } from "../columns/features.ts";
import { cutoffsIn } from "../parameters.ts";
import { Comparator, type Graded, type KnownLevels, knownLevels } from "./comparator.ts";
import type { Cutoffs } from "./levels.ts";
import { batchesOf } from "./measuring.ts";
import type { Scale } from "./rarity.ts";

/** Pairs to a part: few enough to share a sample evenly between threads. */
const PART = 16_384;

export const gradeTask: Task<
  { features: readonly Feature[]; cutoffs: Cutoffs[]; known: KnownLevels; pairs: PairList; into: Graded[] },
  void
> = {
  name: "grade pairs",
  run({ features, cutoffs, known, pairs, into }, share) {
    const comparator = new Comparator(features, cutoffs, known);
    const batches = batchesOf(pairs.a.length, PART);
    for (const part of share.parts) {
      const range = batches[part];
      comparator.compare(
        pairsBetween(pairs, ...range),
        into.map(({ levels, adjustments, words }) => ({
          levels: levels.subarray(...range),
          adjustments: adjustments.subarray(...range),
          words: words?.subarray(...range),
        })),
      );
      share.advance(1);
    }
  },
};

/** Each variable's levels for a list of pairs, held in memory. */
export async function gradePairs(
  features: readonly Feature[],
  scales: readonly Scale[],
  pairs: PairList,
  pool: WorkerPool,
): Promise<Graded[]> {
  const { length } = pairs.a;
  const into = features.map(({ kind }) => ({
    levels: sharedBytes(length),
    adjustments: sharedSingles(length),
    words: kind === "text" ? sharedSingles(length) : undefined,
  }));
  const parts = Math.ceil(length / PART);
  const cutoffs = cutoffsIn(scales);
  const input = { features, cutoffs, known: knownLevels(features, cutoffs), pairs, into };
  await pool.run(gradeTask, input, { label: "Comparing a sample", parts, total: parts, large: parts > 2 });
  return into;
}
