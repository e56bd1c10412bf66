import { EXACT } from "../kinds/kind.ts";
import type { PairClass } from "../mixture.ts";
import { agreeing, type Evidence, type Scale } from "./evidence.ts";

/** A class while it is fitted. On its `apart` variables it is held close to chance. */
export interface FittedClass extends PairClass {
  apart: boolean[];
}

/** The plain matches disagree outright on a variable at most this often; otherwise they could pass for housemates. */
export const MOST_DISAGREEMENT = 0.25;
/** The prior counts as this many pairs. */
const PRIOR_PAIRS = 5;
/** How far above chance a class may be on a variable that sets it apart: names go with nationality, for one. */
const ABOVE_CHANCE = { times: 8, plus: 0.1 };

const equalChances = ({ features }: Evidence, one: PairClass): number[] =>
  features.map(({ missing }, j) => (1 - missing) * one.levels[j][EXACT]);

/**
 * The M step for one class, given its expected pairs at each level. Only candidates are seen, so each count is held
 * against the pairs of the class that would be candidates at that level. Gives the class's pairs among the candidates.
 */
export function maximise(
  evidence: Evidence,
  one: FittedClass,
  counts: readonly Float64Array[],
  plain: PairClass,
): number {
  const { features, scales, coverage, universe } = evidence;
  const seen = counts[0].reduce((sum, count) => sum + count);
  const equal = equalChances(evidence, one);
  const size = (): number => Math.min(universe / 2, (seen + 1e-6) / Math.max(coverage.chance(equal), 1e-300));
  scales.forEach((scale, j) => {
    const present = size() * (1 - features[j].missing);
    const exposure = [1, 0].map((isEqual) => present * coverage.chance(equal.with(j, isEqual)));
    const prior = one.apart[j]
      ? scale.u
      : one === plain || one.role === "related"
        ? scale.prior
        : plain.levels[j];
    const rates = prior.map(
      (chance, level) =>
        (counts[j][level] + PRIOR_PAIRS * chance) / (exposure[level === EXACT ? 0 : 1] + PRIOR_PAIRS),
    );
    const total = rates.reduce((sum, rate) => sum + rate);
    const levels = rates.map((rate) => rate / total);
    one.levels[j] =
      one === plain
        ? withAgreement(scale, levels, 1 - MOST_DISAGREEMENT, 1)
        : one.apart[j]
          ? nearChance(scale, levels)
          : levels;
    equal[j] = (1 - features[j].missing) * one.levels[j][EXACT];
  });
  one.share = size() / universe;
  return seen;
}

/** Rescales the agreeing levels and the others, so that agreement lies within the bounds. */
function withAgreement(scale: Scale, levels: readonly number[], least: number, most: number): number[] {
  const agreement = agreeing(scale, levels);
  const wanted = Math.min(Math.max(agreement, least), most);
  if (wanted === agreement) return [...levels];
  return levels.map(
    (chance, level) => chance * (scale.agrees[level] ? wanted / agreement : (1 - wanted) / (1 - agreement)),
  );
}

function nearChance(scale: Scale, levels: readonly number[]): number[] {
  const chance = agreeing(scale, scale.u);
  return withAgreement(scale, levels, 0, Math.min(ABOVE_CHANCE.times * chance, chance + ABOVE_CHANCE.plus));
}
