import { EXACT } from "../kinds/kind.ts";
import { findKind } from "../kinds/registry.ts";
import type { PairClass } from "../mixture.ts";
import { agreeing, type Evidence, type Scale } from "./evidence.ts";

/** A class while it is fitted. On its `apart` variables it is held close to chance. */
export interface FittedClass extends PairClass {
  apart: boolean[];
  /** Where the files themselves show how common the class is: the share of pairs that are of it and equal on `shared`. */
  known?: { shared: number[]; rate: number };
  /** For some of the variables that set it apart, the most that each level can have. */
  ceilings?: Map<number, number[]>;
}

/** The prior counts as this many pairs. */
const PRIOR_PAIRS = 20;
/** Among many pairs a few look alike by coincidence. So many are discounted, or they would vouch for each other. */
const COINCIDENCES = 8;
/** Where other classes agree, they do so as the plain matches do, unless more pairs than this say otherwise. */
const LIKE_MATCHES = 300;
/** How far from chance a class may be on a variable that sets it apart: names go with nationality, for one. */
const NEAR_CHANCE = { least: 0.5, times: 8, plus: 0.1 };

/** The share of a class's pairs that are equal on all of some variables. */
export const equalOn = ({ features }: Evidence, one: PairClass, variables: readonly number[]): number =>
  variables.reduce((chance, j) => chance * (1 - features[j].missing) * one.levels[j][EXACT], 1);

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
  const believed = one === plain ? Math.max(seen - Math.min(COINCIDENCES, universe / 1e6), seen / 50) : seen;
  const equal = features.map((_, j) => equalOn(evidence, one, [j]));
  const share = (): number => {
    // A class cannot hold more of a variable's equal pairs than there are.
    const room = Math.min(
      0.25,
      ...features.map(({ equalAtAll }, j) =>
        one.role === "match" ? 1 : (equalAtAll + 1e-9) / one.levels[j][EXACT],
      ),
    );
    return Math.min(room, (believed + 1e-6) / universe / Math.max(coverage.chance(equal), 1e-300));
  };
  scales.forEach((scale, j) => {
    const present = share() * universe * (1 - features[j].missing);
    const exposure = [1, 0].map((isEqual) => present * coverage.chance(equal.with(j, isEqual)));
    const rates = (prior: readonly number[], pairs: number): number[] =>
      normalised(
        prior.map(
          (chance, level) =>
            (counts[j][level] + pairs * chance) / (exposure[level === EXACT ? 0 : 1] + pairs),
        ),
      );
    if (scale.incidental) {
      one.levels[j] = rates(one === plain ? scale.u : plain.levels[j], LIKE_MATCHES);
    } else if (one === plain) {
      one.levels[j] = withAgreement(
        scale,
        rates(scale.prior, PRIOR_PAIRS),
        1 - findKind(features[j].kind).mostDisagreement,
        1,
      );
    } else if (one.apart[j]) {
      const levels = nearChance(scale, rates(scale.u, PRIOR_PAIRS), findKind(features[j].kind).aboveChance);
      const ceiling = one.role === "related" ? one.ceilings?.get(j) : undefined;
      one.levels[j] = normalised(levels.map((chance, level) => Math.min(chance, ceiling?.[level] ?? 1)));
    } else {
      const own = rates(plain.levels[j], PRIOR_PAIRS);
      const agreement = agreeing(scale, own);
      const alike = rates(withAgreement(scale, plain.levels[j], agreement, agreement), LIKE_MATCHES);
      one.levels[j] = withAgreement(scale, alike, agreement, agreement);
    }
    equal[j] = equalOn(evidence, one, [j]);
  });
  one.share = Math.max(
    share(),
    one.known ? Math.min(0.01, one.known.rate / equalOn(evidence, one, one.known.shared)) : 0,
  );
  return seen;
}

function nearChance(scale: Scale, rates: readonly number[], aboveChance?: readonly number[]): number[] {
  const { u } = scale;
  const { least, times, plus } = NEAR_CHANCE;
  const levels = rates.map((rate, level) =>
    Math.min(
      Math.max(rate, least * u[level]),
      (aboveChance?.[level] ?? (scale.agrees[level] ? times : Infinity)) * u[level],
    ),
  );
  return withAgreement(scale, levels, 0, aboveChance ? 1 : agreeing(scale, u) + plus);
}

function normalised(rates: readonly number[]): number[] {
  const total = rates.reduce((sum, rate) => sum + rate);
  return rates.map((rate) => rate / total);
}

/** Rescales the agreeing levels and the others, so that agreement lies within the bounds. */
export function withAgreement(
  scale: Scale,
  levels: readonly number[],
  least: number,
  most: number,
): number[] {
  const agreement = agreeing(scale, levels);
  const wanted = Math.min(Math.max(agreement, least), most, 1 - 1e-9);
  const disagreement = levels.reduce((sum, chance, level) => sum + (scale.agrees[level] ? 0 : chance), 0);
  return levels.map(
    (chance, level) => chance * (scale.agrees[level] ? wanted / agreement : (1 - wanted) / disagreement),
  );
}
