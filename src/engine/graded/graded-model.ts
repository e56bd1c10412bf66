import { gatherFloats, indexesWhere } from "../columns/arrays.ts";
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
import { findPair, type PairList, pickPairs } from "../space/pair-list.ts";
import { type Feature, featuresOf, variablesOf } from "./columns/features.ts";
import type { Grading } from "./columns/gradings.ts";
import { GRADED_THRESHOLDS, LOWEST_KEPT } from "./constants.ts";
import { LEVEL_NAMES } from "./levels/levels.ts";
import { type Cardinality, type Parameters, type Priors, weightsOf } from "./parameters.ts";
import { Scorer } from "./scorer.ts";
import { inSteps, priorsOf, ratioOf, roundProbability, STEPS_PER_BIT, type Unkept } from "./scoring.ts";
import type { Scored } from "./teaching/pool.ts";

/** The name of the term that makes the variables' weights add up to the pair's. */
const DEPENDENCE = "(dependence)";
const ANSWERS = "(answers)";

/** The levels that each variable can have. */
export function levelWeights({ variables }: Parameters): LevelWeight[] {
  return variables.flatMap((model) => {
    const { name: variable, m, u } = model;
    const weights = weightsOf(model);
    return m.flatMap((_, at) =>
      m[at] > 0 ? { variable, level: LEVEL_NAMES[at], m: m[at], u: u[at], weight: weights[at] } : [],
    );
  });
}

/** The search space as the model scored it. */
interface Scores {
  /** All the pairs from this probability up. */
  floor: number;
  pairs: ScoredPairs;
  unkept: Unkept;
  /** The true pairs expected outside it. */
  outside?: number;
  /** If answers have corrected the weights r, those that the same pairs had before. */
  untaught?: Float64Array;
}

/** The model of several levels of agreement, with the pairs of its search space already scored. */
export class GradedModel implements DecisionModel {
  readonly probabilistic = true;
  readonly defaultThresholds = GRADED_THRESHOLDS;
  readonly lowestKept: number;
  readonly outside?: number;
  readonly single: Cardinality;
  private readonly kept: ScoredPairs;
  private readonly unkept: Unkept;
  private readonly priors: Priors;
  private tools?: { features: Feature[]; scorer: Scorer; taken: Record<"a" | "b", Float64Array> };
  private classes?: ScoreClass[];

  constructor(
    private readonly linkage: Linkage,
    private readonly gradings: readonly Grading[],
    private readonly parameters: Parameters,
    private readonly scores: Scores,
  ) {
    ({ floor: this.lowestKept, pairs: this.kept, unkept: this.unkept, outside: this.outside } = scores);
    this.single = parameters.cardinality;
    this.priors = priorsOf(parameters, linkage);
  }

  /** What an update keeps of it. */
  get fitted(): { parameters: Parameters; priors: Priors; pairs: ScoredPairs; unkept: Unkept } {
    return { parameters: this.parameters, priors: this.priors, pairs: this.kept, unkept: this.unkept };
  }

  /** The same model with other scores for its pairs. */
  withScores(pairs: ScoredPairs): GradedModel {
    const untaught = pairs.r === this.kept.r ? undefined : this.kept.r;
    return new GradedModel(this.linkage, this.gradings, this.parameters, { ...this.scores, pairs, untaught });
  }

  /** What answers are learned on. */
  scored(): Scored {
    const { features, scorer } = this.equipped();
    return {
      pairs: this.kept,
      prior: this.priors.competing,
      single: this.single,
      variables: variablesOf(this.linkage, this.gradings),
      features,
      scorer,
    };
  }

  async scoreFrom(floor: number): Promise<ScoredFrom> {
    if (floor >= this.lowestKept) return { floor: this.lowestKept, pairs: this.kept };
    throw new InputError(
      `The graded model keeps no pair below a probability of ${this.lowestKept}. Raise the unmatch threshold.`,
    );
  }

  /** A pair that was not kept has the odds that its weight gives it, as far as its records are free. */
  scorePairs({ a, b }: PairList): ScoredPairs {
    const places = a.map((row, i) => findPair(this.kept, row, b[i]));
    const [r, p] = [this.kept.r, this.kept.p].map((scores) => gatherFloats(scores, places));
    const others = indexesWhere(a.length, (i) => places[i] < 0);
    if (others.length === 0) return { a, b, r, p };
    const { scorer, taken } = this.equipped();
    const prior = Math.exp(Math.LN2 * this.priors.competing);
    scorer.weighEach(pickPairs({ a, b }, others), ({ weights }, at, index) => {
      const i = others[index];
      r[i] = ratioOf(inSteps(weights[at]));
      const odds = r[i] * prior * Math.max(0, 1 - taken.a[a[i]]) * Math.max(0, 1 - taken.b[b[i]]);
      p[i] = roundProbability(odds / (1 + odds));
    });
    return { a, b, r, p };
  }

  explain(a: number, b: number): Explanation {
    const pair = { a: Int32Array.of(a), b: Int32Array.of(b) };
    const {
      r: [r],
      p: [p],
    } = this.scorePairs(pair);
    const { features, scorer } = this.equipped();
    const weighed = scorer.weigh(pair);
    const terms = features.map(({ values }, j) => ({
      variable: values.name,
      level: LEVEL_NAMES[weighed.variables[j].levels[0]],
      weight: weighed.terms[j][0],
    }));
    const { untaught } = this.scores;
    const before = untaught?.[findPair(this.kept, a, b)] ?? r;
    const rest = terms.reduce((left, { weight }) => left - weight, Math.log2(before));
    const taught = untaught ? [{ variable: ANSWERS, level: "learned", weight: Math.log2(r / before) }] : [];
    const level =
      Math.abs(rest) < 0.5
        ? "little"
        : rest < 0
          ? "also true of other records"
          : "also true of other matches";
    return {
      terms: [...terms, { variable: DEPENDENCE, level, weight: rest }, ...taught],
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
    return levelWeights(this.parameters);
  }

  /** Made on first use: a change of threshold needs none of it. */
  protected equipped(): NonNullable<GradedModel["tools"]> {
    if (this.tools) return this.tools;
    const features = featuresOf(this.linkage, this.gradings);
    const takenIn = (side: "a" | "b"): Float64Array => {
      const taken = new Float64Array(this.linkage[side].keys.length);
      if (this.single[side]) this.kept[side].forEach((row, i) => (taken[row] += this.kept.p[i]));
      return taken;
    };
    const scorer = new Scorer(features, this.parameters);
    return (this.tools = { features, scorer, taken: { a: takenIn("a"), b: takenIn("b") } });
  }
}
