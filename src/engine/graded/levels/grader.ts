import type { Feature } from "../columns/features.ts";
import { AGREEMENT, SPELLING } from "../constants.ts";
import { nameConflict, numberConflict, ONE_WORD } from "./conflict.ts";
import { ONE_PART } from "./dates.ts";
import { ALIKE, CLOSE, CONFLICT, type Cutoffs, DIFFERENT, OTHER_NUMBER, STEPS, stepsFrom } from "./levels.ts";
import { CONTAINMENT, rulerOf } from "./measures.ts";
import { BATCH } from "./measuring.ts";
import { titleConflict } from "./rarest-words.ts";

/** The steps of a ladder on which two values are spellings of one. */
export const NEAR_STEPS = stepsFrom(SPELLING.nearRarity);
const WEAK_STEPS = stepsFrom(AGREEMENT.weak);

/** Gives the levels of a batch of different codes from their distances. They last until any grader's next call. */
export type Grader = (xs: Int32Array, ys: Int32Array, distances: Float64Array[]) => Uint8Array;

const [levels, spelling, closeness] = [0, 1, 2].map(() => new Uint8Array(BATCH));

/**
 * Whether texts conflict on their numbers alone, and their shared words count even then. A stored model that lacks the
 * measure of containment was fitted so.
 */
export const byNumbersAlone = (cutoffs: Cutoffs): boolean => !cutoffs[CONTAINMENT]?.some(Boolean);

/** Moves each pair to the rarest step whose cutoff its distance lies below. */
function climb(steps: Uint8Array, distances: Float64Array, cutoffs: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) {
    let step = steps[i];
    while (step > 0 && distances[i] < cutoffs[step - 1]) step--;
    steps[i] = step;
  }
}

/** A pair's level is the rarest that any measure reaches, but values that lie close count as that. */
export function graderOf(feature: Feature, cutoffs: Cutoffs): Grader {
  const { names, spelt } = rulerOf(feature);
  const limits = names.map((name) => Float64Array.from(cutoffs[name] ?? new Float64Array(STEPS)));
  const { dictionary } = feature.values;
  // A stored model that lacks this cutoff was fitted without it.
  const misspelt = cutoffs[ONE_WORD]?.[NEAR_STEPS - 1];
  const namesDiffer =
    feature.role === "full name" ? nameConflict(dictionary, feature.nicknames, misspelt) : undefined;
  const byWords = !byNumbersAlone(cutoffs);
  const titlesDiffer = byWords && feature.role === "title" ? titleConflict(dictionary) : undefined;
  // The date of an event may be some days off, but a birth date is wrong only by a slip of the pen. A stored
  // model that lacks the measure of such slips was fitted without this rule.
  const mistyped = feature.role === "birth date" && cutoffs[ONE_PART]?.some(Boolean);
  const levelAt = Uint8Array.from({ length: (STEPS + 1) ** 2 }, (_, cell) => {
    const [step, close] = [Math.floor(cell / (STEPS + 1)), cell % (STEPS + 1)];
    if (mistyped && step < WEAK_STEPS) return ALIKE + step;
    return close < WEAK_STEPS || (close < STEPS && close <= step) ? CLOSE + close : ALIKE + step;
  });
  return (xs, ys, distances) => {
    const count = xs.length;
    spelling.fill(STEPS, 0, count);
    closeness.fill(STEPS, 0, count);
    limits.forEach((own, k) => climb(k < spelt ? spelling : closeness, distances[k], own, count));
    for (let i = 0; i < count; i++) levels[i] = levelAt[spelling[i] * (STEPS + 1) + closeness[i]];
    const apart = feature.kind === "text" ? numberConflict(dictionary, byWords, xs, ys) : undefined;
    for (let i = 0; (apart || namesDiffer) && i < count; i++) {
      if (levels[i] >= DIFFERENT) continue;
      if (namesDiffer?.(xs[i], ys[i])) levels[i] = DIFFERENT;
      else if (apart?.[i])
        levels[i] = apart[i] === 2 && spelling[i] < NEAR_STEPS ? OTHER_NUMBER : CONFLICT + spelling[i];
      else if (titlesDiffer?.(xs[i], ys[i])) levels[i] = CONFLICT + spelling[i];
    }
    return levels;
  };
}
