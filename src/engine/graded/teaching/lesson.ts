import { sharedFloats } from "../../columns/arrays.ts";
import type { ScoredPairs } from "../../model/scored.ts";
import { findPair, type PairList, pickPairs } from "../../space/pair-list.ts";
import { compete } from "../competition.ts";
import type { Cardinality } from "../parameters.ts";
import { inSteps, ratioOf, roundProbability } from "../scoring.ts";
import { bitsAt, type Correction, fitCorrection } from "./correction.ts";
import type { Pool } from "./pool.ts";
import { type Askable, chooseQuestions } from "./questions.ts";

/** A person's answer on a pair of rows. */
export interface PairAnswer {
  a: number;
  b: number;
  match: boolean;
}

/** The model's pairs with what some answers have taught. */
export class Lesson {
  readonly correction: Correction;

  /** An answer on a pair outside the pool teaches nothing: the model is too sure of such pairs to learn from them. */
  constructor(
    readonly pool: Pool,
    readonly answers: readonly PairAnswer[],
  ) {
    const known = answers.map(({ a, b, match }) => ({ index: findPair(pool.pairs, a, b), match }));
    this.correction = fitCorrection(
      pool,
      known.filter(({ index }) => index >= 0).sort((x, y) => x.index - y.index),
    );
  }

  questions(askable: Askable, count: number): PairList {
    return pickPairs(
      this.pool.pairs,
      Int32Array.from(chooseQuestions(this.pool, this.correction, askable, count)),
    );
  }

  /** The weights r of all the scored pairs, corrected. */
  ratios({ r }: ScoredPairs): Float64Array {
    const corrected = sharedFloats(r.length);
    corrected.set(r);
    const known = new Map<number, number>();
    this.pool.places.forEach((place, i) => {
      const steps = inSteps(Math.log2(r[place]) + bitsAt(this.pool, this.correction, i));
      if (!known.has(steps)) known.set(steps, ratioOf(steps));
      corrected[place] = known.get(steps) ?? r[place];
    });
    return corrected;
  }

  /** Which pairs of the pool reach a threshold. It is quick, as only they compete, and so approximate for large files. */
  reaching(threshold: number): Uint8Array {
    const { pool, correction } = this;
    const odds = pool.ownOdds.map((own, i) => own * Math.exp(Math.LN2 * bitsAt(pool, correction, i)));
    for (const { a, b, match } of this.answers) odds[findPair(pool.pairs, a, b)] = match ? CERTAIN : 0;
    return Uint8Array.from(compete(pool.pairs, odds, pool.single), (p) => Number(p >= threshold));
  }
}

/**
 * The pairs with the weights `r`, and the probabilities that follow when the known pairs take their records or give them
 * up. A known pair itself gets the probability that its own weight gives.
 */
export function rescored(
  pairs: PairList,
  r: Float64Array,
  prior: number,
  single: Cardinality,
  known: ReadonlyMap<number, boolean>,
): ScoredPairs {
  const factor = Math.exp(Math.LN2 * prior);
  const odds = r.map((ratio) => ratio * factor);
  for (const [place, match] of known) odds[place] = match ? CERTAIN : 0;
  const p = compete(pairs, odds, single);
  for (const place of known.keys()) p[place] = 1 / (1 + 1 / (r[place] * factor));
  for (let i = 0; i < p.length; i++) p[i] = roundProbability(p[i]);
  return { a: pairs.a, b: pairs.b, r, p };
}

/** Odds beyond any that a weight gives. */
const CERTAIN = 1e100;
