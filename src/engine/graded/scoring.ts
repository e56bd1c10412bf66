import { concatenate, gather, IntList, sharedFloats } from "../columns/arrays.ts";
import type { Side } from "../columns/association.ts";
import type { Linkage } from "../columns/linkage.ts";
import type { ScoredPairs } from "../model/scored.ts";
import type { Layout } from "../space/layout.ts";
import { PairCollector, type PairList, pairOrder, pickPairs } from "../space/pair-list.ts";
import { partCount, visitPart } from "../space/visit.ts";
import type { Task, WorkerPool } from "../worker-pool.ts";
import type { Feature } from "./columns/features.ts";
import { compete } from "./competition.ts";
import { LOWEST_KEPT } from "./constants.ts";
import { knownLevels, type KnownLevels } from "./levels/comparator.ts";
import { BATCH } from "./levels/measuring.ts";
import { competitionFactor, cutoffsIn, type Parameters, type Priors } from "./parameters.ts";
import { Scorer } from "./scorer.ts";

/** Weights are held in whole hundredths of a bit. */
export const STEPS_PER_BIT = 100;
const MOST_STEPS = 500 * STEPS_PER_BIT;

export function priorsOf({ share, cardinality, priors }: Parameters, { a, b, allPairs }: Linkage): Priors {
  if (priors) return priors;
  const lone = Math.log2(share / (1 - share));
  return {
    lone,
    competing:
      lone + Math.log2(competitionFactor(cardinality, share * allPairs, a.keys.length, b.keys.length)),
  };
}

export const inSteps = (bits: number): number =>
  Math.max(-MOST_STEPS, Math.min(Math.round(STEPS_PER_BIT * bits), MOST_STEPS));
export const ratioOf = (weight: number): number =>
  Number(Math.exp((Math.LN2 * weight) / STEPS_PER_BIT).toPrecision(6));
export const roundProbability = (p: number): number => Math.round(1e6 * p) / 1e6;

interface Scoring {
  layout: Layout;
  features: readonly Feature[];
  parameters: Parameters;
  priors: Priors;
  /** If given, only the pairs with a record that is marked here are compared. */
  fresh?: Record<Side, Uint8Array>;
}

/** The scores that an earlier version of the files has left: those of the pairs with no `fresh` record. */
export interface Carried extends Required<Pick<Scoring, "fresh">> {
  pairs: Omit<ScoredPairs, "p">;
  unkept: Unkept;
}

/** For each weight in whole bits, the pairs that were not kept. */
export type Unkept = Map<number, number>;

export const scoreTask: Task<
  Scoring & { known: KnownLevels },
  PairList & { weights: Int32Array; unkept: Unkept }
> = {
  name: "score",
  run({ layout, features, parameters, priors, fresh, known }, share) {
    const scorer = new Scorer(features, parameters, known);
    const least = STEPS_PER_BIT * (Math.log2(LOWEST_KEPT) - priors.competing);
    const kept = new PairCollector();
    const weights = new IntList();
    const counts = new Float64Array(2048);
    const [as, bs] = [new Int32Array(BATCH), new Int32Array(BATCH)];
    let waiting = 0;
    const flush = (): void => {
      const batch = scorer.weigh({ a: as.subarray(0, waiting), b: bs.subarray(0, waiting) }).weights;
      for (let i = 0; i < waiting; i++) {
        const weight = inSteps(batch[i]);
        if (weight < least) counts[1024 + Math.floor(weight / STEPS_PER_BIT)]++;
        else {
          kept.pair(as[i], bs[i]);
          weights.push(weight);
        }
      }
      waiting = 0;
    };
    const pair = (a: number, b: number): void => {
      if (fresh && (fresh.a[a] | fresh.b[b]) === 0) return;
      as[waiting] = a;
      bs[waiting] = b;
      if (++waiting === BATCH) flush();
    };
    for (const part of share.parts) {
      visitPart(layout, part, { pair });
      share.advance(1);
    }
    flush();
    const unkept = new Map(
      [...counts.entries()].filter(([, count]) => count > 0).map(([at, count]) => [at - 1024, count]),
    );
    return { ...kept.finish(), weights: weights.shared(), unkept };
  },
};

/** Scores every pair of a search space, and lets the likely ones compete for their records. */
export async function scoreSpace(
  scoring: Scoring,
  pool: WorkerPool,
  carried?: Carried,
): Promise<{ pairs: ScoredPairs; unkept: Unkept }> {
  const cutoffs = cutoffsIn(scoring.parameters.variables);
  const parts = partCount(scoring.layout);
  const shares = await pool.run(
    scoreTask,
    { ...scoring, fresh: carried?.fresh, known: knownLevels(scoring.features, cutoffs) },
    {
      label: "Comparing pairs",
      parts,
      total: parts,
      large: parts > 3,
    },
  );
  if (carried) {
    const { a, b, r } = carried.pairs;
    const weights = new Int32Array(r.length);
    for (let i = 0; i < r.length; i++) weights[i] = inSteps(Math.log2(r[i]));
    shares.push({ a, b, weights, unkept: carried.unkept });
  }
  const unkept: Unkept = new Map();
  for (const [bits, count] of shares.flatMap((share) => [...share.unkept]))
    unkept.set(bits, (unkept.get(bits) ?? 0) + count);
  const found = { a: concatenate(shares.map(({ a }) => a)), b: concatenate(shares.map(({ b }) => b)) };
  const order = pairOrder(found);
  const pairs = pickPairs(found, order);
  return {
    pairs: withScores(pairs, gather(concatenate(shares.map(({ weights }) => weights)), order), scoring),
    unkept,
  };
}

function withScores(pairs: PairList, weights: Int32Array, { parameters, priors }: Scoring): ScoredPairs {
  const ratios = new Float64Array(2 * MOST_STEPS + 1);
  const r = sharedFloats(weights.length);
  const odds = new Float64Array(weights.length);
  const prior = Math.exp(Math.LN2 * priors.competing);
  for (let i = 0; i < weights.length; i++) {
    odds[i] = prior * (r[i] = ratios[MOST_STEPS + weights[i]] ||= ratioOf(weights[i]));
  }
  const p = compete(pairs, odds, parameters.cardinality);
  for (let i = 0; i < p.length; i++) p[i] = roundProbability(p[i]);
  return { ...pairs, r, p };
}
