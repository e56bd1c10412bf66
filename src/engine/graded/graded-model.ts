import type { Linkage } from "../columns/linkage.ts";
import { InputError } from "../errors.ts";
import type {
  DecisionModel,
  Explanation,
  LevelWeight,
  ScoreClass,
  ScoredFrom,
} from "../model/decision-model.ts";
import type { ScoredPairs } from "../model/scored.ts";
import type { Thresholds } from "../model/thresholds.ts";
import { findPair, type PairList } from "../space/pair-list.ts";
import { type Feature, featuresOf, type Grading } from "./features.ts";
import { MISSING } from "./grader.ts";
import { EXACT } from "./kinds/kind.ts";
import { findKind } from "./kinds/registry.ts";
import { matchLevels, type Mixture, type Single } from "./mixture.ts";
import { Scorer } from "./scorer.ts";
import {
  LOWEST_KEPT,
  type Priors,
  priorsOf,
  ratioOf,
  roundProbability,
  STEPS_PER_BIT,
  type Unkept,
  weightOf,
} from "./scoring.ts";

/** Above one half, so that of two candidates that cannot be told apart neither is a match. */
export const GRADED_THRESHOLDS: Thresholds = { unmatch: 0.1, match: 0.6 };

/** The name of the term that makes the variables' weights add up to the pair's. */
const DEPENDENCE = "(dependence)";

export function levelWeights(gradings: readonly Grading[], { classes }: Mixture): LevelWeight[] {
  const m = matchLevels(classes);
  return gradings.flatMap(({ variable, kind, swap }, j) =>
    findKind(kind).levels.flatMap(([level], at) => {
      const u = classes[0].levels[j][at];
      return level === "swapped" && !swap
        ? []
        : { variable, level, m: m[j][at], u, weight: Math.log2(m[j][at] / u) };
    }),
  );
}

/** The model of several levels of agreement, with the pairs of its search space already scored. */
export class GradedModel implements DecisionModel {
  readonly probabilistic = true;
  readonly defaultThresholds = GRADED_THRESHOLDS;
  readonly lowestKept = LOWEST_KEPT;
  readonly single: Single;
  private readonly priors: Priors;
  private tools?: { features: Feature[]; scorer: Scorer; taken: Record<"a" | "b", Float64Array> };
  private classes?: ScoreClass[];

  constructor(
    private readonly linkage: Linkage,
    private readonly gradings: readonly Grading[],
    private readonly mixture: Mixture,
    private readonly kept: ScoredPairs,
    private readonly unkept: Unkept,
  ) {
    this.single = mixture.single;
    this.priors = priorsOf(mixture, linkage);
  }

  async scoreFrom(floor: number): Promise<ScoredFrom> {
    if (floor >= LOWEST_KEPT) return { floor: LOWEST_KEPT, pairs: this.kept };
    throw new InputError(
      `The graded model keeps no pair below a probability of ${LOWEST_KEPT}. Raise the unmatch threshold.`,
    );
  }

  scorePairs({ a, b }: PairList): ScoredPairs {
    const scores = Array.from(a, (row, i) => this.score(row, b[i]));
    return { a, b, r: Float64Array.from(scores, ({ r }) => r), p: Float64Array.from(scores, ({ p }) => p) };
  }

  explain(a: number, b: number): Explanation {
    const { r, p } = this.score(a, b);
    const { features, scorer } = this.equipped();
    scorer.odds(a, b);
    const m = matchLevels(this.mixture.classes);
    const terms = features.map(({ kind, values, commonness }, j) => {
      const level = scorer.grader.levels[j];
      if (level === MISSING) return { variable: values.name, level: "missing", weight: 0 };
      const u = this.mixture.classes[0].levels[j][level] * (level === EXACT ? commonness[values.a[a]] : 1);
      return {
        variable: values.name,
        level: findKind(kind).levels[level][0],
        weight: Math.log2(m[j][level] / u),
      };
    });
    const rest = terms.reduce((left, { weight }) => left - weight, Math.log2(r));
    const level =
      Math.abs(rest) < 0.5 ? "little" : rest < 0 ? "also true of related records" : "errors that go together";
    return {
      terms: [...terms, { variable: DEPENDENCE, level, weight: rest }],
      prior: this.priors.lone,
      r,
      p,
    };
  }

  /** The pairs by whole bits of weight and quarter bits of posterior odds. */
  distribution(): ScoreClass[] {
    if (this.classes) return this.classes;
    const { r, p } = this.kept;
    const bins = new Map<number, { r: number; pairs: number; matches: number }>();
    for (let i = 0; i < r.length; i++) {
      const bits = Math.floor(Math.log2(r[i]));
      const key =
        256 * bits + (p[i] === 1 ? 100 : p[i] === 0 ? -100 : Math.floor(4 * Math.log2(p[i] / (1 - p[i]))));
      let bin = bins.get(key);
      if (!bin) bins.set(key, (bin = { r: ratioOf(STEPS_PER_BIT * (bits + 0.5)), pairs: 0, matches: 0 }));
      bin.pairs++;
      bin.matches += p[i];
    }
    const low = [...this.unkept].map(([bits, pairs]) => {
      const ratio = ratioOf(STEPS_PER_BIT * (bits + 0.5));
      return {
        r: ratio,
        pairs,
        matches: pairs * Math.min(LOWEST_KEPT / 2, ratio * Math.exp(Math.LN2 * this.priors.lone)),
      };
    });
    const all = [...low, ...bins.values()];
    const matches = all.reduce((sum, bin) => sum + bin.matches, 0) || 1;
    const others = all.reduce((sum, bin) => sum + bin.pairs - bin.matches, 0) || 1;
    const classes = all.map((bin) => {
      return {
        r: bin.r,
        p: bin.matches / bin.pairs,
        pairs: bin.pairs,
        m: bin.matches / matches,
        u: (bin.pairs - bin.matches) / others,
      };
    });
    return (this.classes = classes.sort((x, y) => x.p - y.p || x.r - y.r));
  }

  levels(): LevelWeight[] {
    return levelWeights(this.gradings, this.mixture);
  }

  /** A pair that was not kept has the odds that its weight gives it, as far as its records are free. */
  private score(a: number, b: number): { r: number; p: number } {
    const index = findPair(this.kept, a, b);
    if (index >= 0) return { r: this.kept.r[index], p: this.kept.p[index] };
    const { scorer, taken } = this.equipped();
    const r = ratioOf(weightOf(scorer.odds(a, b), this.priors));
    const odds =
      r *
      Math.exp(Math.LN2 * this.priors.competing) *
      Math.max(0, 1 - taken.a[a]) *
      Math.max(0, 1 - taken.b[b]);
    return { r, p: roundProbability(odds / (1 + odds)) };
  }

  /** Made on first use: a change of threshold needs none of it. */
  private equipped(): NonNullable<GradedModel["tools"]> {
    if (this.tools) return this.tools;
    const features = featuresOf(this.linkage, this.gradings);
    const takenIn = (side: "a" | "b"): Float64Array => {
      const taken = new Float64Array(this.linkage[side].keys.length);
      if (this.single[side]) this.kept[side].forEach((row, i) => (taken[row] += this.kept.p[i]));
      return taken;
    };
    const scorer = new Scorer(features, this.mixture.classes);
    return (this.tools = { features, scorer, taken: { a: takenIn("a"), b: takenIn("b") } });
  }
}
