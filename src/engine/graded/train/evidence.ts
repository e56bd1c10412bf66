import { indexesWhere, IntList } from "../../columns/arrays.ts";
import { Random } from "../../random.ts";
import { type PairList, pickPairs } from "../../space/pair-list.ts";
import type { Feature } from "../features.ts";
import { Grader, MISSING } from "../grader.ts";
import { EXACT } from "../kinds/kind.ts";
import { findKind } from "../kinds/registry.ts";
import type { Probe } from "../plan/probe.ts";
import { Coverage } from "./coverage.ts";

/** What is known of one variable before the matches are. */
export interface Scale {
  /** Each level's probability among random pairs, and the prior one among matches. */
  u: number[];
  prior: number[];
  /** The levels that count as agreement: those that random pairs seldom reach. */
  agrees: boolean[];
  /** Whether random pairs seldom agree. */
  strong: boolean;
  /** Set where it turns out that most matches differ on the variable. */
  incidental?: boolean;
}

/** The graded pairs that the model is fitted on: those of a probe that are equal on the whole of some key. */
export interface Evidence {
  features: readonly Feature[];
  scales: Scale[];
  coverage: Coverage;
  universe: number;
  pairs: PairList;
  patternOf: Int32Array;
  /** The levels of each pattern, one after another. */
  levels: Int32Array;
  patterns: number;
}

const RANDOM_PAIRS = 60_000;
/** Levels short of equality count as agreement while together they hold no more than this share of the random pairs. */
const NEAR = 0.06;

export const agreeing = (scale: Pick<Scale, "agrees">, levels: readonly number[]): number =>
  levels.reduce((sum, chance, level) => sum + (scale.agrees[level] ? chance : 0), 0);

/** u for equality is counted exactly; the other levels share the rest as they do among seeded random pairs. */
function scalesOf(features: readonly Feature[], { samples }: Probe, grader: Grader): Scale[] {
  const counts = features.map(({ kind }) => findKind(kind).levels.map(() => 0.5));
  const random = new Random(1);
  for (let i = 0; i < RANDOM_PAIRS; i++) {
    grader.grade(random.pick(samples.a), random.pick(samples.b));
    for (let j = 0; j < counts.length; j++) if (grader.levels[j] !== MISSING) counts[j][grader.levels[j]]++;
  }
  return features.map(({ kind, equal, swap }, j) => {
    const exact = Math.min(Math.max(equal, 1e-9), 1 - 1e-6);
    const unequal = counts[j].reduce((sum, count) => sum + count) - counts[j][EXACT];

    const prior = findKind(kind).levels.map(([name, chance]) =>
      name === "swapped" && swap < 0 ? 1e-9 : chance,
    );
    // A level too rare to have been drawn must not start out as better evidence than equality.
    const least = (level: number): number => (Math.min(exact, 0.1) * prior[level]) / prior[EXACT];
    const u = counts[j].map((count, level) =>
      level === EXACT ? exact : Math.max(least(level), ((1 - exact) * count) / unequal),
    );
    let near = 0;
    const agrees = u.map((chance, level) => {
      const counted =
        level === EXACT ||
        (level < u.length - (findKind(kind).disagreeing ?? 1) &&
          (prior[level] > 2 * chance || near + chance < NEAR));
      if (counted && level !== EXACT) near += chance;
      return counted;
    });
    return { u, prior, agrees, strong: agreeing({ agrees }, u) < 0.2 };
  });
}

export function gatherEvidence(features: readonly Feature[], probe: Probe): Evidence {
  const grader = new Grader(features);
  const keys = probe.passes.map(({ parts }) => parts.reduce((key, { feature }) => key | (1 << feature), 0));
  const coverage = new Coverage(keys);
  const numbers = new Map<number, number>();
  const [patternOf, levels] = [new IntList(), new IntList()];
  const { a, b } = probe.pairs;
  const covered = indexesWhere(a.length, (i) => {
    let equal = 0;
    for (let j = 0; j < features.length; j++) {
      const { values } = features[j];
      if (values.a[a[i]] >= 0 && values.a[a[i]] === values.b[b[i]]) equal |= 1 << j;
    }
    if (!coverage.covers(equal)) return false;
    const pattern = grader.grade(a[i], b[i]);
    if (!numbers.has(pattern)) {
      numbers.set(pattern, numbers.size);
      for (const level of grader.levels) levels.push(level);
    }
    patternOf.push(numbers.get(pattern) ?? 0);
    return true;
  });
  return {
    features,
    scales: scalesOf(features, probe, grader),
    coverage,
    universe: probe.universe,
    pairs: pickPairs(probe.pairs, covered),
    patternOf: patternOf.view(),
    levels: levels.view(),
    patterns: numbers.size,
  };
}
