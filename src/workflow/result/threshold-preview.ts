import { pairsFrom } from "../../engine/model/decision-model.ts";
import { binClasses, type ThresholdCurve } from "../../engine/model/threshold-curve.ts";
import type { Thresholds } from "../../engine/model/thresholds.ts";
import {
  errorRatesOf,
  expectedCounts,
  type ResultCounts,
  withWeakPairs,
} from "../../engine/review/error-rates.ts";
import { modelOf } from "../model/scores.ts";
import type { Project } from "../project/project.ts";
import { reviewedScoresOf } from "./classify.ts";
import { isOneToOne, ONE_TO_ONE_FLOOR } from "./links.ts";

/** While the user moves a threshold, no more pairs than these are compared again, or put through the 1:1 reduction. */
const MOST_COMPARED = 2_000_000;
const MOST_LINKED = 20_000;

export interface ThresholdPreview extends ResultCounts {
  /** True where the weak pairs were too many or not kept, and the model's distribution stood in for them. */
  approximate: boolean;
  /** True where clustering will yet move pairs between the matches and the possible ones. */
  unclustered: boolean;
}

/** What other thresholds would give, review included, for the kind of result that the project has or would make. */
export async function previewThresholds(project: Project, thresholds: Thresholds): Promise<ThresholdPreview> {
  const { unmatch, match } = thresholds;
  const model = await modelOf(project);
  const classes = model.distribution();
  const small = pairsFrom(classes, 0) <= MOST_COMPARED && pairsFrom(classes, unmatch) <= MOST_LINKED;
  const oneToOne = isOneToOne(project);
  const atHand = (oneToOne ? undefined : model.lowestKept) ?? ONE_TO_ONE_FLOOR;
  // Kept under the result stage, so that a new result or a review decision drops it.
  const { floor, afterReview, free, expected } = await (small &&
  unmatch < atHand &&
  unmatch >= (model.lowestKept ?? 0)
    ? reviewedScoresOf(project, oneToOne, unmatch)
    : project.remember(`reviewed scores ${oneToOne}`, "result", () =>
        reviewedScoresOf(project, oneToOne, atHand),
      ));
  const weak = classes.filter(({ p }) => p >= unmatch && p < floor);
  const counts = errorRatesOf(
    withWeakPairs(expectedCounts(afterReview, thresholds), weak, free, match),
    expected,
  );
  return {
    ...counts,
    matches: Math.round(counts.matches),
    possible: Math.round(counts.possible),
    approximate: weak.length > 0,
    unclustered: project.deduplicate && model.single !== undefined,
  };
}

export async function thresholdCurve(project: Project, bins: number): Promise<ThresholdCurve> {
  return binClasses((await modelOf(project)).distribution(), Math.max(2, bins));
}
