import { sharedFloats, sharedInts } from "../columns/arrays.ts";
import { Comparer } from "../compare/comparer.ts";
import { bitOf, type BoundCondition, formatCondition } from "../compare/condition.ts";
import { comparePairs, type Contingency } from "../compare/contingency.ts";
import type { Wanted } from "../compare/pattern-counter.ts";
import type { Layout } from "../space/layout.ts";
import type { PairList } from "../space/pair-list.ts";
import type { WorkerPool } from "../worker-pool.ts";
import {
  type DecisionModel,
  type Explanation,
  type LevelWeight,
  pairsFrom,
  type ScoreClass,
  type ScoredFrom,
} from "./decision-model.ts";
import { averageMarginals, chanceOf, type Marginals, type PatternScore, scorePattern } from "./marginals.ts";
import { type ScoredPairs, sortScored } from "./scored.ts";
import { DEFAULT_THRESHOLDS, type Thresholds } from "./thresholds.ts";

export interface Patterns extends Contingency {
  layout: Layout;
  conditions: BoundCondition[];
}

/** Each group's marginals, or the weight that a rule gives to a pattern. */
type Judge = ReadonlyMap<number, Marginals> | ((pattern: number) => number);

/**
 * If it costs little, pairs are scored down to this p even when a higher floor was asked for, so that
 * lowering a threshold later needs no new comparisons.
 */
const GENEROUS_FLOOR = 0.01;
const UNSCORED: PatternScore = { m: NaN, u: NaN, r: NaN, p: NaN };

/**
 * A model of yes-or-no comparisons, in which a pair's score follows from its pattern: Fellegi-Sunter, or
 * rules.
 */
export class PatternModel implements DecisionModel {
  readonly probabilistic: boolean;
  readonly defaultThresholds: Thresholds;
  private readonly scores = new Map<number, Map<number, PatternScore>>();
  private readonly groups?: Int32Array;
  private comparer?: Comparer;
  private classes?: ScoreClass[];

  constructor(
    private readonly patterns: Patterns,
    private readonly judge: Judge,
  ) {
    this.probabilistic = typeof judge !== "function";
    this.defaultThresholds = this.probabilistic ? DEFAULT_THRESHOLDS : { unmatch: 1, match: 1 };
    const { layout, counts } = patterns;
    if (layout.kind === "blocks" && layout.grouped) this.groups = layout.passes[0].key.a;
    for (const [group, seen] of counts) {
      this.scores.set(
        group,
        new Map([...seen.keys()].map((pattern) => [pattern, this.judged(group, pattern)])),
      );
    }
  }

  async scoreFrom(floor: number, pool: WorkerPool): Promise<ScoredFrom> {
    const generous = Math.min(floor, GENEROUS_FLOOR);
    const classes = this.distribution();
    const cheap =
      pairsFrom(classes, generous) <= 2 * pairsFrom(classes, floor) + 1e6 &&
      (this.isKept(this.wantedFrom(generous)) || !this.isKept(this.wantedFrom(floor)));
    const lowest = cheap ? generous : floor;
    const wanted = this.wantedFrom(lowest);
    const { layout, conditions } = this.patterns;
    const { kept } = this.isKept(wanted)
      ? this.patterns
      : await comparePairs({ layout, conditions, wanted }, pool);
    const length = pairsFrom(classes, lowest);
    const pairs = {
      a: sharedInts(length),
      b: sharedInts(length),
      r: sharedFloats(length),
      p: sharedFloats(length),
    };
    const anywhere = new Set([...wanted.values()].flatMap((set) => [...set]));
    let count = 0;
    for (const [pattern, { a, b }] of kept) {
      if (!anywhere.has(pattern)) continue;
      let score = this.scoreOf(0, pattern);
      for (let i = 0; i < a.length; i++) {
        if (this.groups) score = this.scoreOf(this.groups[a[i]], pattern);
        if (!(score.p >= lowest)) continue;
        pairs.a[count] = a[i];
        pairs.b[count] = b[i];
        pairs.r[count] = score.r;
        pairs.p[count++] = score.p;
      }
    }
    if (count !== length)
      throw new Error(`The contingency table counts ${length} pairs, but ${count} were found.`);
    return { floor: lowest, pairs: sortScored(pairs) };
  }

  scorePairs({ a, b }: PairList): ScoredPairs {
    const scores = Array.from(a, (row, i) => this.scoreOf(this.groupOf(row), this.patternOf(row, b[i])));
    return { a, b, r: Float64Array.from(scores, ({ r }) => r), p: Float64Array.from(scores, ({ p }) => p) };
  }

  explain(a: number, b: number): Explanation {
    const pattern = this.patternOf(a, b);
    const marginals = this.marginalsOf(this.groupOf(a));
    const { conditions } = this.patterns;
    const terms = conditions.map(({ values, variable }, i) => {
      const { level, weight } = this.levelOf(marginals, i, bitOf(pattern, i, conditions.length));
      return { variable, level: values.a[a] < 0 || values.b[b] < 0 ? "missing" : level, weight };
    });
    const { r, p } = this.scoreOf(this.groupOf(a), pattern);
    return { terms, prior: marginals ? Math.log2(marginals.p / (1 - marginals.p)) : 0, r, p };
  }

  distribution(): ScoreClass[] {
    if (this.classes) return this.classes;
    const modelled = this.modelled();
    const total = modelled.reduce((sum, { pairs }) => sum + pairs, 0);
    const shares = new Map(modelled.map(({ group, pairs }) => [group, pairs / total]));
    const classes = [...this.patterns.counts].flatMap(([group, counts]) =>
      [...counts].map(([pattern, pairs]) => {
        const { r, p, m, u } = this.scoreOf(group, pattern);
        return { r, p, pairs, m: m * (shares.get(group) ?? 1), u: u * (shares.get(group) ?? 1) };
      }),
    );
    const byScore = (x: ScoreClass, y: ScoreClass): number => x.p - y.p || x.r - y.r || x.pairs - y.pairs;
    return (this.classes = classes.filter(({ p }) => p >= 0).sort(byScore));
  }

  levels(): LevelWeight[] {
    const blocks = this.modelled();
    if (blocks.length === 0) return [];
    const marginals = blocks.length === 1 ? blocks[0].marginals : averageMarginals(blocks);
    return this.patterns.conditions.flatMap((_, i) => [1, 0].map((bit) => this.levelOf(marginals, i, bit)));
  }

  private levelOf(marginals: Marginals | undefined, index: number, bit: number): LevelWeight {
    const condition = this.patterns.conditions[index];
    const [m, u] = marginals
      ? [chanceOf(marginals.m[index], bit), chanceOf(marginals.u[index], bit)]
      : [1, 1];
    const test = this.probabilistic ? "" : ` on ${formatCondition(condition)}`;
    return {
      variable: condition.variable,
      level: (bit ? "agrees" : "differs") + test,
      m,
      u,
      weight: Math.log2(m / u),
    };
  }

  private modelled(): { group: number; marginals: Marginals; pairs: number }[] {
    const groups = [...this.patterns.counts].sort(([x], [y]) => x - y);
    return groups.flatMap(([group, counts]) => {
      const marginals = this.marginalsOf(group);
      return marginals ? { group, marginals, pairs: [...counts.values()].reduce((sum, n) => sum + n) } : [];
    });
  }

  private wantedFrom(floor: number): Wanted {
    const above = (scores: Map<number, PatternScore>): number[] =>
      [...scores].filter(([, { p }]) => p >= floor).map(([pattern]) => pattern);
    return new Map([...this.scores].map(([group, scores]) => [group, new Set(above(scores))]));
  }

  private isKept(wanted: Wanted): boolean {
    return [...wanted.values()].every((set) => [...set].every((pattern) => this.patterns.kept.has(pattern)));
  }

  private patternOf(a: number, b: number): number {
    return (this.comparer ??= new Comparer(this.patterns.conditions)).pattern(a, b);
  }

  private groupOf(row: number): number {
    return this.groups ? this.groups[row] : 0;
  }

  private marginalsOf(group: number): Marginals | undefined {
    return typeof this.judge === "function" ? undefined : this.judge.get(group);
  }

  private scoreOf(group: number, pattern: number): PatternScore {
    return this.scores.get(group)?.get(pattern) ?? this.judged(group, pattern);
  }

  private judged(group: number, pattern: number): PatternScore {
    if (typeof this.judge === "function") {
      const r = this.judge(pattern);
      return { m: 0, u: 0, r, p: r > 0 ? 1 : 0 };
    }
    const marginals = this.judge.get(group);
    return marginals ? scorePattern(marginals, pattern) : UNSCORED;
  }
}
