import type { ScoreClass } from "./decision-model.ts";

// The graph of guide section 12.1: m and u against p_post. Most pairs sit near 0 or 1, so the axis is in log
// odds.

/** The axis reaches at least 0.01 and 0.99, and at most 0.000001 and 0.999999. */
const FEWEST_DECADES = 2;
const MOST_DECADES = 6;

/** log10 of the odds: 0 at 0.5, about 2 at 0.99, and infinite at 0 and 1. */
export const logOdds = (p: number): number => Math.log10(p / (1 - p));

export interface CurvePoint {
  /** The index of the bin, and its position on the axis in log odds. */
  bin: number;
  x: number;
  /** The lowest p_post in the bin. */
  p: number;
  pairs: number;
  /** The share of the matches, and of the non-matches, that the model puts in the bin. */
  m: number;
  u: number;
}

export interface ThresholdCurve {
  /** The ends of the axis, in whole log odds. The end bins also hold all that lies beyond. */
  from: number;
  to: number;
  bins: number;
  /** The bins that hold a pair, from left to right. */
  points: CurvePoint[];
}

export function binOf({ from, to, bins }: Omit<ThresholdCurve, "points">, p: number): number {
  const share = Math.min(1, Math.max(0, (logOdds(p) - from) / (to - from)));
  return Math.round(share * (bins - 1));
}

/** `classes` must be sorted by increasing p. */
export function binClasses(classes: readonly Omit<ScoreClass, "r">[], bins: number): ThresholdCurve {
  const reach = (decades: number): number =>
    Math.min(MOST_DECADES, Math.max(FEWEST_DECADES, Math.ceil(decades)));
  const from = -reach(-logOdds(classes.at(0)?.p ?? 0.5));
  const to = reach(logOdds(classes.at(-1)?.p ?? 0.5));
  const axis = { from, to, bins };
  const points: CurvePoint[] = [];
  for (const { p, pairs, m, u } of classes) {
    const bin = binOf(axis, p);
    const last = points.at(-1);
    if (last?.bin === bin) Object.assign(last, { pairs: last.pairs + pairs, m: last.m + m, u: last.u + u });
    else points.push({ bin, x: from + (bin * (to - from)) / (bins - 1), p, pairs, m, u });
  }
  return { ...axis, points };
}
