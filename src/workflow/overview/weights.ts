import type { LevelWeight, ScoreClass } from "../../engine/model/decision-model.ts";
import type { Thresholds } from "../../engine/model/thresholds.ts";
import { modelOf, thresholdsOf } from "../model/scores.ts";
import type { Project } from "../project/project.ts";

export type Band = "non-match" | "possible" | "match";

/** The pairs of one band whose weight is at least `from` and below `to`. Under rules both are the rule's weight. */
export interface WeightBin {
  from: number;
  to: number;
  band: Band;
  pairs: number;
}

export interface ModelOverview {
  probabilistic: boolean;
  warnings: string[];
  /** None under rules. */
  levels: LevelWeight[];
  weights: WeightBin[];
}

const MOST_BINS = 60;

const bandOf = (p: number, { unmatch, match }: Thresholds): Band =>
  p >= match ? "match" : p >= unmatch ? "possible" : "non-match";

export async function modelOverview(project: Project): Promise<ModelOverview | null> {
  if (!project.has("model")) return null;
  const model = await modelOf(project);
  const { probabilistic } = model;
  const classes = model.distribution();
  const edgesOf = probabilistic ? bitBins(classes) : (r: number) => [r, r];
  const thresholds = await thresholdsOf(project);
  const bins = new Map<string, WeightBin>();
  for (const { r, p, pairs } of classes) {
    const [from, to] = edgesOf(r);
    const band = bandOf(p, thresholds);
    const key = `${from} ${band}`;
    bins.set(key, { from, to, band, pairs: pairs + (bins.get(key)?.pairs ?? 0) });
  }
  const weights = [...bins.values()].sort((x, y) => x.from - y.from);
  const { doubts = [], warnings = doubts } = project.at("model")?.outcome as Partial<
    Record<"doubts" | "warnings", string[]>
  >;
  return { probabilistic, warnings, levels: model.levels(), weights };
}

/** Bins of equal width in bits, log2 r. */
function bitBins(classes: readonly ScoreClass[]): (r: number) => number[] {
  const bits = (r: number): number => Math.log2(Math.min(Math.max(r, Number.MIN_VALUE), Number.MAX_VALUE));
  const lowest = classes.reduce((least, { r }) => Math.min(least, r), Infinity);
  const highest = classes.reduce((most, { r }) => Math.max(most, r), 0);
  const width = Math.max(1, Math.ceil((bits(highest) - bits(lowest)) / MOST_BINS));
  return (r) => {
    const from = width * Math.floor(bits(r) / width);
    return [from, from + width];
  };
}
