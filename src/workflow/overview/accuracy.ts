import { indexesWhere } from "../../engine/columns/arrays.ts";
import { pairsOnKey, shareKey } from "../../engine/columns/key.ts";
import type { Variable } from "../../engine/columns/variable.ts";
import { accuracyOf } from "../../engine/evaluate/evaluate.ts";
import { pickScored, type ScoredPairs } from "../../engine/model/scored.ts";
import { expectedCounts } from "../../engine/review/error-rates.ts";
import type { Project } from "../project/project.ts";
import { reviewedScoresOf } from "../result/classify.ts";
import { evaluate, type Evaluation, usableTruth } from "../result/evaluation.ts";
import { isOneToOne, ONE_TO_ONE_FLOOR } from "../result/links.ts";
import { isPrompt } from "./effort.ts";
import { type Stop, thresholdOverview } from "./thresholds.ts";

export interface AccuracyOverview {
  truth: string;
  evaluation: Evaluation;
  /** By match threshold; empty under rules. It scores the matches of the project's own pass, unclustered. */
  curve: (Stop & { precision: number; recall: number; f1: number; chosen: boolean })[];
}

export async function accuracyOverview(project: Project, column?: string): Promise<AccuracyOverview | null> {
  if (column === undefined || !project.has("result")) return null;
  const truth = await usableTruth(project, column);
  return {
    truth: truth.name,
    evaluation: await evaluate(project, truth.name),
    curve: await curveOf(project, truth),
  };
}

async function curveOf(project: Project, truth: Variable): Promise<AccuracyOverview["curve"]> {
  const overview = await thresholdOverview(project);
  const floor = Math.min(ONE_TO_ONE_FLOOR, overview?.thresholds.unmatch ?? 1);
  if (!overview || !(await isPrompt(project, floor))) return [];
  const { afterReview } = await reviewedScoresOf(project, isOneToOne(project), floor);
  const keys = [truth];
  const trueOnes = (pairs: ScoredPairs): ScoredPairs =>
    pickScored(
      pairs,
      indexesWhere(pairs.a.length, (i) => shareKey(keys, pairs.a[i], pairs.b[i])),
    );
  const correct = {
    ...afterReview,
    accepted: trueOnes(afterReview.accepted),
    open: trueOnes(afterReview.open),
  };
  const truePairs = pairsOnKey(truth, project.deduplicate);
  return overview.stops
    .filter(({ p }) => p >= floor)
    .flatMap(({ p, x }) => {
      const [links, trueLinks] = [afterReview, correct].map(
        (pairs) => expectedCounts(pairs, { unmatch: p, match: p }).matches.pairs,
      );
      const { precision, recall, f1 } = accuracyOf(truePairs, links, trueLinks);
      return links > 0 ? { p, x, precision, recall, f1, chosen: p === overview.thresholds.match } : [];
    });
}
