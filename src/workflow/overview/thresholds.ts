import { expectedMatches, pairsFrom } from "../../engine/model/decision-model.ts";
import { logOdds, type ThresholdCurve } from "../../engine/model/threshold-curve.ts";
import { checkThresholds, type Thresholds } from "../../engine/model/thresholds.ts";
import { modelOf, thresholdsOf } from "../model/scores.ts";
import type { Project } from "../project/project.ts";
import { refusalOf } from "../result/classify.ts";
import { isOneToOne, ONE_TO_ONE_FLOOR } from "../result/links.ts";
import { previewThresholds, thresholdCurve } from "../result/threshold-preview.ts";
import { isPrompt } from "./effort.ts";

/** A probability with its place on the graph's axis. */
export interface Stop {
  p: number;
  x: number;
}

export interface ThresholdOverview {
  thresholds: Thresholds;
  curve: ThresholdCurve;
  /** The positions of the sliders, in rising order: round probabilities, and the project's own thresholds. */
  stops: Stop[];
}

export interface Preview extends Thresholds {
  matches: number;
  possible: number;
  trueMatches: number;
  truePossible: number;
  /**
   * How the pairs were counted. Where exact counts would take long, `approximate` takes the weak pairs from
   * the model's distribution, and `unreduced` takes all pairs from it, with no Linkage 1:1 and no review.
   */
  basis: "one-to-one" | "all" | "unclustered" | "approximate" | "unreduced";
  /** Why the project could not take these thresholds as it stands. */
  refusal?: string;
}

const BINS = 121;
const LOW_STOPS = [1e-6, 1e-5, 1e-4, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4];
const ROUND_STOPS = [...LOW_STOPS, 0.5, ...LOW_STOPS.map((p) => Number((1 - p).toFixed(6)))];

export async function thresholdOverview(project: Project): Promise<ThresholdOverview | null> {
  const model = project.has("model") ? await modelOf(project) : undefined;
  if (!model?.probabilistic) return null;
  const thresholds = await thresholdsOf(project);
  const curve = await thresholdCurve(project, BINS);
  const onAxis = (p: number): number => Math.min(curve.to, Math.max(curve.from, logOdds(p)));
  const round = ROUND_STOPS.filter(
    (p) => p >= (model.lowestKept ?? 0) && Math.abs(onAxis(p) - logOdds(p)) < 0.01,
  );
  const stops = [...new Set([...round, thresholds.unmatch, thresholds.match])].sort((x, y) => x - y);
  return { thresholds, curve, stops: stops.map((p) => ({ p, x: onAxis(p) })) };
}

/** What other thresholds would give: exact counts where they are quick to make, else the model's estimates. */
export async function preview(project: Project, given: Thresholds): Promise<Preview> {
  const { unmatch, match } = checkThresholds(given);
  const model = await modelOf(project);
  const refusal = refusalOf(model.single, isOneToOne(project), given);
  if (await isPrompt(project, ONE_TO_ONE_FLOOR)) {
    const { matches, possible, trueMatches, truePossible, approximate, unclustered } =
      await previewThresholds(project, given);
    const exact = unclustered ? "unclustered" : isOneToOne(project) ? "one-to-one" : "all";
    return {
      unmatch,
      match,
      matches,
      possible,
      trueMatches,
      truePossible,
      basis: approximate ? "approximate" : exact,
      refusal,
    };
  }
  const classes = model.distribution();
  const above = classes.filter(({ p }) => p >= match);
  const between = classes.filter(({ p }) => p >= unmatch && p < match);
  return {
    unmatch,
    match,
    matches: pairsFrom(above, 0),
    possible: pairsFrom(between, 0),
    trueMatches: expectedMatches(above),
    truePossible: expectedMatches(between),
    basis: "unreduced",
    refusal,
  };
}

/** Every preview that the sliders of a page with no server can ask for. */
export async function allPreviews(project: Project, stops: readonly Stop[]): Promise<Preview[]> {
  const previews = [];
  for (const [i, { p: unmatch }] of stops.entries())
    for (const { p: match } of stops.slice(i)) previews.push(await preview(project, { unmatch, match }));
  return previews;
}
