import { renumbered } from "../../space/pair-list.ts";
import { Beliefs } from "../belief.ts";
import { MISSING } from "../grader.ts";
import { EXACT } from "../kinds/kind.ts";
import { chanceMask, commonnessOf, densityOf, type PairClass, type Single } from "../mixture.ts";
import type { Evidence } from "./evidence.ts";

/** The E step: shares each pair out among the classes, with a record's candidates competing for it. */
export class Expectation {
  /** Each pair's probability of being a match, and its odds with no competition. */
  readonly p: Float64Array;
  readonly lone: Float64Array;
  private readonly odds: Float64Array;
  private readonly sums: { match: Float64Array; other: Float64Array };
  private readonly beliefs: Beliefs;
  private readonly commonness = new Map<string, Float32Array>();
  private densities: Float64Array[] = [];

  constructor(
    private readonly evidence: Evidence,
    single: Single,
  ) {
    const floats = (): Float64Array => new Float64Array(evidence.patternOf.length);
    [this.p, this.lone, this.odds] = [floats(), floats(), floats()];
    this.sums = { match: floats(), other: floats() };
    this.beliefs = new Beliefs(renumbered(evidence.pairs), single);
  }

  /** Gives, for each class, its expected pairs of each pattern. `factor` is the `competitionFactor`. */
  run(classes: readonly PairClass[], factor: number): Float64Array[] {
    const { patternOf, patterns, levels, features } = this.evidence;
    const { p, lone, odds, sums } = this;
    sums.match.fill(0);
    sums.other.fill(Number.MIN_VALUE);
    this.densities = classes.map((one) => {
      const density = new Float64Array(patterns);
      for (let pattern = 0; pattern < patterns; pattern++)
        density[pattern] = densityOf(one, levels, pattern * features.length);
      const common = this.commonnessIn(one);
      const sum = this.sumFor(one);
      for (let i = 0; i < sum.length; i++) sum[i] += density[patternOf[i]] * common[i];
      return density;
    });
    for (let i = 0; i < odds.length; i++)
      odds[i] = factor * (lone[i] = Math.min(1e200, sums.match[i] / sums.other[i]));
    this.beliefs.sweep(odds);
    this.beliefs.posteriors(odds, p);
    // From here on, the sums hold what one unit of density is worth in pairs.
    for (let i = 0; i < p.length; i++) {
      sums.match[i] = p[i] > 0 ? p[i] / sums.match[i] : 0;
      sums.other[i] = (1 - p[i]) / sums.other[i];
    }
    return classes.map((one, k) => {
      const expected = new Float64Array(patterns);
      const common = this.commonnessIn(one);
      const worth = this.sumFor(one);
      for (let i = 0; i < worth.length; i++) expected[patternOf[i]] += worth[i] * common[i];
      for (let pattern = 0; pattern < patterns; pattern++) expected[pattern] *= this.densities[k][pattern];
      return expected;
    });
  }

  /** For each variable, whether the values on which a class's pairs are equal look more like chance than like one entity. */
  equalByChance(one: PairClass, index: number): boolean[] {
    const { patternOf, levels, features, pairs } = this.evidence;
    const common = this.commonnessIn(one);
    const worth = this.sumFor(one);
    const logRatios = features.map(() => 0);
    for (let i = 0; i < worth.length; i++) {
      const weight = worth[i] * common[i] * this.densities[index][patternOf[i]];
      if (weight < 0.01) continue;
      for (let j = 0; j < features.length; j++) {
        const { values, commonness } = features[j];
        if (levels[patternOf[i] * features.length + j] === EXACT)
          logRatios[j] += weight * Math.log(commonness[values.a[pairs.a[i]]]);
      }
    }
    return logRatios.map((logRatio) => logRatio > 0);
  }

  private sumFor({ role }: PairClass): Float64Array {
    return role === "match" ? this.sums.match : this.sums.other;
  }

  private commonnessIn(one: PairClass): Float32Array {
    const key = one.byChance.join();
    const known = this.commonness.get(key);
    if (known) return known;
    const { patternOf, patterns, levels, features, pairs } = this.evidence;
    const masks = new Int32Array(patterns).map((_, pattern) =>
      chanceMask(one, levels, pattern * features.length),
    );
    const common = new Float32Array(patternOf.length);
    for (let i = 0; i < common.length; i++)
      common[i] = commonnessOf(features, masks[patternOf[i]], pairs.a[i]);
    this.commonness.set(key, common);
    return common;
  }
}

/** A class's expected pairs at each level of each variable. */
export function levelCounts({ scales, levels }: Evidence, expected: Float64Array): Float64Array[] {
  const counts = scales.map(() => new Float64Array(MISSING + 1));
  for (let pattern = 0, at = 0; pattern < expected.length; pattern++) {
    for (let j = 0; j < counts.length; j++) counts[j][levels[at++]] += expected[pattern];
  }
  return counts;
}
