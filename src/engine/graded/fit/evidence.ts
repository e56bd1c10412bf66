import { sharedBytes, sharedInts, sharedSingles } from "../../columns/arrays.ts";
import { Random } from "../../random.ts";
import { type PairList, pairsBetween } from "../../space/pair-list.ts";
import type { Task, WorkerPool } from "../../worker-pool.ts";
import type { TrainingSample } from "../candidates/training-sample.ts";
import { type Feature, isCategory } from "../columns/features.ts";
import { RANDOM_PAIRS } from "../constants.ts";
import { batchesOf } from "../levels/measuring.ts";
import { cutoffsIn } from "../parameters.ts";
import { Comparator, type Graded, type KnownLevels, knownLevels } from "../levels/comparator.ts";
import type { Cutoffs } from "../levels/levels.ts";
import type { Scale } from "../levels/rarity.ts";
import { cellOf, CELLS } from "./dependence.ts";

export interface Compared
  extends Graded, Scale, Pick<Feature, "kind" | "role" | "swap" | "present" | "equalByChance"> {
  name: string;
}

/** What EM is given: the pairs of a training sample, graded. */
export interface Evidence extends Pick<TrainingSample, "pairs" | "countA" | "countB" | "allPairs"> {
  variables: Compared[];
  /** For two variables on which many pairs agree, the cross table of `RANDOM_PAIRS` random pairs. */
  randomTables: (Float64Array | undefined)[][];
}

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

async function grade(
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

/**
 * Far more pairs agree on a name and a sex than are candidates, and so do far more on two texts, which are alike
 * together wherever two things are of one sort. Random pairs must count those.
 */
const oftenAgree = (first: Feature, second: Feature): boolean =>
  first !== second &&
  (isCategory(first) || isCategory(second) || (first.kind === "text" && second.kind === "text"));

async function randomTablesOf(
  features: readonly Feature[],
  scales: readonly Scale[],
  { rows, allPairs }: TrainingSample,
  pool: WorkerPool,
): Promise<Evidence["randomTables"]> {
  const needed = features.some((first) => features.some((second) => oftenAgree(first, second)));
  const count = needed && allPairs > RANDOM_PAIRS ? RANDOM_PAIRS : 0;
  const random = new Random(2);
  const pairs = { a: sharedInts(count), b: sharedInts(count) };
  for (let i = 0; i < count; i++) {
    pairs.a[i] = rows.a[Math.floor((i * rows.a.length) / count)];
    do pairs.b[i] = random.pick(rows.b);
    while (pairs.b[i] === pairs.a[i] && features[0].values.a === features[0].values.b);
  }
  const graded = await grade(features, scales, pairs, pool);
  return features.map((first, j) =>
    features.map((second, k) => {
      if (k <= j || !oftenAgree(first, second)) return undefined;
      const table = new Float64Array(CELLS);
      for (let i = 0; i < count; i++) {
        const cell = cellOf(graded[j].levels[i], graded[k].levels[i]);
        if (cell >= 0) table[cell]++;
      }
      return table;
    }),
  );
}

/** `randomTables` may be given from another sample of the same features. */
export async function evidenceOf(
  features: readonly Feature[],
  scales: readonly Scale[],
  sample: TrainingSample,
  pool: WorkerPool,
  randomTables?: Evidence["randomTables"],
): Promise<Evidence> {
  const { pairs, countA, countB, allPairs } = sample;
  const graded = await grade(features, scales, pairs, pool);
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
    randomTables: randomTables ?? (await randomTablesOf(features, scales, sample, pool)),
  };
}
