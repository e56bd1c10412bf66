import { sharedBytes } from "../../columns/arrays.ts";
import type { PairList } from "../../space/pair-list.ts";
import type { Task, Team } from "../../team.ts";
import type { TrainingSample } from "../candidates/training-sample.ts";
import type { Feature } from "../columns/features.ts";
import { Comparator } from "../levels/comparator.ts";
import type { Cutoffs } from "../levels/levels.ts";
import type { Scale } from "../levels/rarity.ts";

/** One variable of the compared pairs. */
export interface Compared
  extends Scale, Pick<Feature, "kind" | "role" | "swap" | "present" | "equalByChance"> {
  name: string;
  levels: Uint8Array;
  adjustments: Float32Array;
  words: Float32Array;
}

/** What EM is given: the pairs of a training sample, graded. */
export interface Evidence extends Pick<TrainingSample, "pairs" | "countA" | "countB" | "allPairs"> {
  variables: Compared[];
}

const PAIRS_PER_PART = 8192;

interface Comparing {
  features: readonly Feature[];
  cutoffs: Cutoffs[];
  pairs: PairList;
  levels: Uint8Array[];
  adjustments: Float32Array[];
  words: Float32Array[];
}

export const gradeTask: Task<Comparing, void> = {
  name: "grade pairs",
  run({ features, cutoffs, pairs, levels, adjustments, words }, share) {
    const comparator = new Comparator(features, cutoffs);
    for (const part of share.parts) {
      for (let i = part * PAIRS_PER_PART; i < Math.min((part + 1) * PAIRS_PER_PART, pairs.a.length); i++) {
        comparator.compare(pairs.a[i], pairs.b[i]);
        for (let j = 0; j < features.length; j++) {
          levels[j][i] = comparator.levels[j];
          adjustments[j][i] = comparator.adjustments[j];
          words[j][i] = comparator.words[j];
        }
      }
      share.advance(1);
    }
  },
};

/** Grades the pairs of the sample. */
export async function evidenceOf(
  features: readonly Feature[],
  scales: readonly Scale[],
  sample: TrainingSample,
  team: Team,
): Promise<Evidence> {
  const { pairs, countA, countB, allPairs } = sample;
  const parts = Math.ceil(pairs.a.length / PAIRS_PER_PART);
  const large = parts > 8;
  const levels = features.map(() => sharedBytes(pairs.a.length));
  const [adjustments, words] = [0, 1].map(() =>
    features.map(() => new Float32Array(new SharedArrayBuffer(4 * pairs.a.length))),
  );
  const input = {
    features,
    cutoffs: scales.map(({ cutoffs }) => cutoffs),
    pairs,
    levels,
    adjustments,
    words,
  };
  await team.run(gradeTask, input, { label: "Comparing a sample", parts, total: parts, large });
  const variables = features.map((feature, j) => ({
    ...feature,
    ...scales[j],
    name: feature.values.name,
    levels: levels[j],
    adjustments: adjustments[j],
    words: words[j],
  }));
  return { pairs, variables, countA, countB, allPairs };
}
