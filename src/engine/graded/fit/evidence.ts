import type { WorkerPool } from "../../worker-pool.ts";
import type { TrainingSample } from "../candidates/training-sample.ts";
import type { Feature } from "../columns/features.ts";
import type { Graded } from "../levels/comparator.ts";
import { gradePairs } from "../levels/grade-pairs.ts";
import type { Scale } from "../levels/rarity.ts";
import type { RandomTable } from "./dependence.ts";
import { type Overlap, overlapsOf } from "./overlaps.ts";
import { randomTablesOf } from "./random-tables.ts";

export interface Compared
  extends Graded, Scale, Pick<Feature, "kind" | "role" | "swap" | "present" | "equalByChance"> {
  name: string;
}

/** What EM is given: the pairs of a training sample, graded. */
export interface Evidence extends Pick<TrainingSample, "pairs" | "countA" | "countB" | "allPairs"> {
  variables: Compared[];
  randomTables: RandomTable[];
  overlaps: Overlap[];
}

/** `randomTables` may be given from another sample of the same features. */
export async function evidenceOf(
  features: readonly Feature[],
  scales: readonly Scale[],
  sample: TrainingSample,
  pool: WorkerPool,
  randomTables?: RandomTable[],
): Promise<Evidence> {
  const { pairs, countA, countB, allPairs } = sample;
  const graded = await gradePairs(features, scales, pairs, pool);
  const variables = features.map((feature, j) => ({
    ...feature,
    ...scales[j],
    ...graded[j],
    name: feature.values.name,
  }));
  return {
    pairs,
    countA,
    countB,
    allPairs,
    variables,
    overlaps: overlapsOf(features, sample.rows),
    randomTables: randomTables ?? (await randomTablesOf(features, scales, sample, pool)),
  };
}
