import { sumOf } from "../../model/scored.ts";
import { isCategory } from "../columns/features.ts";
import { EM, GUARD, SPELLING } from "../constants.ts";
import { ALIKE, CLOSE, CONFLICT, DIFFERENT, EXACT, LEVELS, OTHER_NUMBER, SWAPPED } from "../levels/levels.ts";
import type { VariableModel } from "../parameters.ts";
import { isNear } from "./dependence.ts";
import type { Compared } from "./evidence.ts";
import { type Guard, isPersonal } from "./guard.ts";
import { risingRatios } from "./isotonic.ts";

/**
 * The prior for m, over the levels that a random pair or a candidate has. With no prior, a level's m could shrink
 * without end, and outweigh all other variables.
 */
function priorOf({ shares, swap }: Compared, matches: Float64Array): number[] {
  const seen = shares.map((share, level) => share > 0 || matches[level] > 0);
  const prior = new Array<number>(LEVELS).fill(0);
  const spread = (from: number, to: number, total: number): void => {
    const possible = seen.slice(from, to).filter(Boolean).length;
    for (let level = from; level < to; level++) if (seen[level]) prior[level] = total / possible;
  };
  prior[EXACT] = EM.prior.exact;
  prior[SWAPPED] = swap < 0 ? 0 : EM.prior.swapped;
  const ladders = seen.includes(true, CLOSE) ? 2 : 1;
  spread(ALIKE, DIFFERENT, EM.prior.alike / ladders);
  spread(CLOSE, LEVELS, EM.prior.alike / ladders);
  prior[DIFFERENT] = EM.prior.different;
  spread(OTHER_NUMBER, CONFLICT, EM.prior.otherNumber);
  spread(CONFLICT, CLOSE, EM.prior.conflict);
  const total = prior.reduce((sum, chance) => sum + chance);
  return prior.map((chance) => chance / total);
}

/**
 * m and u of one variable, from the sums of the pairs' probabilities at each level, and of their `squares`. A pair
 * must not excuse its own disagreement, so such a level counts the matches that one of them sees beside itself.
 */
export function maximise(
  variable: Compared,
  matches: Float64Array,
  allPairs: number,
  squares?: Float64Array,
): VariableModel {
  const counted = matches.map((count, level) =>
    squares && count > 0 && !isNear(level) ? Math.max(0, count - squares[level] / count) : count,
  );
  const total = sumOf(counted.subarray(0, LEVELS)) + EM.priorPairs;
  const m = priorOf(variable, matches).map(
    (chance, level) => (counted[level] + EM.priorPairs * chance) / total,
  );
  const u = variable.shares.map((share, level) => {
    // One more random pair at each level keeps a level that none reached from weighing without limit.
    const all = level === EXACT ? share : share + 1 / variable.measured;
    const others = all - (1 - EM.leastU) * Math.min(all, matches[level] / (allPairs * variable.present));
    if (level === EXACT) return Math.max(EM.leastU / allPairs, Math.min(others, variable.equalByChance));
    return m[level] > 0 ? others : 0;
  });
  // Non-matches are swapped as often as matches, so a swap weighs as equality does, less a bit for the looser fit.
  if (m[SWAPPED] > 0) u[SWAPPED] = (2 ** SPELLING.swapBits * m[SWAPPED] * u[EXACT]) / m[EXACT];
  // A pair that is more alike never weighs less.
  for (const [from, to] of [
    [ALIKE, OTHER_NUMBER],
    [CONFLICT, CLOSE],
    [CLOSE, LEVELS],
  ]) {
    risingRatios(u.slice(from, to), m.slice(from, to)).forEach((ratio, k) => {
      if (m[from + k] > 0) m[from + k] = u[from + k] / ratio;
    });
  }
  return { name: variable.name, cutoffs: variable.cutoffs, m, u };
}

/**
 * The most often that matches may disagree outright on a guarded variable. Errors that replace a value strike every
 * column, so an excess over the other names and dates is made of relatives.
 */
export function mostOutright(
  guard: Guard,
  variables: readonly Compared[],
  models: readonly VariableModel[],
): number {
  const { role } = variables[guard.variable];
  if (role === "other" || role === "surname" || role === "title" || role === "detail") return GUARD.mostRate;
  if (role === "sex") return GUARD.sexRate;
  const others = [...variables.keys()].filter(
    (j) =>
      (variables[j].role === "other" || variables[j].role === "surname") &&
      !isCategory(variables[j]) &&
      variables[j].present > GUARD.leastPresent,
  );
  const peers = others.filter((j) => variables[j].kind === "name" || variables[j].kind === "date");
  // Addresses differ because people move, so they set the rate only if there is no other personal variable either.
  const personal = [...variables.keys()].filter((j) => j !== guard.variable && isPersonal(variables[j]));
  const rates = ([peers, personal].find((some) => some.length > 0) ?? others)
    .map((j) => models[j].m[DIFFERENT])
    .sort((x, y) => x - y);
  return Math.min(GUARD.mostRate, GUARD.leastRate + GUARD.slack * (rates[(rates.length - 1) >> 1] ?? 0));
}

/** The model with m scaled so that matches are at the given levels no more often than `most`. */
function scaledDown(model: VariableModel, levels: readonly number[], most: number): VariableModel {
  const rate = levels.reduce((sum, level) => sum + model.m[level], 0);
  if (rate <= most) return model;
  const scaled = (chance: number, level: number): number =>
    chance * (levels.includes(level) ? most / rate : (1 - most) / (1 - rate));
  return { ...model, m: model.m.map(scaled) };
}

const UNLIKE = [...Array(LEVELS).keys()].filter((level) => !isNear(level));

/** Holds matches to disagree outright at most so often. Two given names, or birth dates, that are barely alike are different ones as well. */
export function heldTo(
  model: VariableModel,
  guard: Guard,
  { role, kind }: Pick<Compared, "role" | "kind">,
  most: number,
): VariableModel {
  const named =
    role === "given name" || (role === "birth date" && kind === "date")
      ? scaledDown(model, UNLIKE, GUARD.unlike * most)
      : model;
  return scaledDown(named, guard.outright, most);
}
