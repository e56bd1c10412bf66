import type { Interval } from "../../engine/audit/estimate.ts";
import { wilsonInterval } from "../../engine/review/sample.ts";
import { Recipe } from "../project/recipe.ts";
import { result } from "../result/result.ts";

/** How good the result is, and on what that rests. A rate is null where nothing estimates it, as under rules with no audit. */
export interface Quality {
  basis: "model" | "audit";
  precision: Interval | null;
  recall: Interval | null;
  population?: Interval;
  doubts: string[];
}

export const doubtsIn = (recipe: Recipe): string[] =>
  (recipe.at("model")?.outcome as { doubts?: string[] } | undefined)?.doubts ?? [];

/** It needs only project.json. The model's intervals allow for chance alone, and not for the model being wrong. */
export function qualityOf(recipe: Recipe): Quality {
  const doubts = doubtsIn(recipe);
  const outcome = recipe.find(result)?.outcome;
  const { precision, recall = null, population } = outcome?.audit ?? {};
  if (precision !== undefined) return { basis: "audit", precision, recall, population, doubts };
  if (!outcome?.thresholds) return { basis: "model", precision: null, recall: null, doubts };
  const rate = (estimate: number, trials: number): Interval => {
    const { low, high } =
      trials > 0 && trials < Infinity ? wilsonInterval(estimate * trials, trials) : { low: 0, high: 1 };
    return { estimate, low: Math.min(low, estimate), high: Math.max(high, estimate) };
  };
  const found = 1 - outcome.missedMatchRate;
  return {
    basis: "model",
    precision: rate(1 - outcome.falseMatchRate, outcome.matches),
    recall: rate(found, outcome.trueMatches / found),
    doubts,
  };
}
