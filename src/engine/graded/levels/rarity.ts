import { gather, indexesWhere } from "../../columns/arrays.ts";
import { valuesAtRanks } from "../../columns/quantiles.ts";
import { sampleCodes } from "../../columns/sample.ts";
import { itemTask, mapItems, type WorkerPool } from "../../worker-pool.ts";
import type { Feature } from "../columns/features.ts";
import { KEYS, RANDOM_PAIRS, RARITIES } from "../constants.ts";
import { firstWordsApart, ONE_WORD } from "./conflict.ts";
import { graderOf } from "./grader.ts";
import { type Cutoffs, EXACT, LEVELS, SWAPPED } from "./levels.ts";
import { rulerOf } from "./measures.ts";
import { batchesOf } from "./measuring.ts";

/** What random pairs say of one variable. */
export interface Scale {
  cutoffs: Cutoffs;
  /** The share of all pairs with both values, matches included, at each level. */
  shares: number[];
  /** The pairs that these shares rest on, but `RANDOM_PAIRS` at least. One over it is added to each share. */
  measured: number;
}

/** For each rarity r, the distance that at most one in r of the given ones lies below. */
export function cutoffsOf(distances: Float64Array): number[] {
  const allowed = RARITIES.map((rarity) => Math.floor(distances.length / rarity));
  return valuesAtRanks(distances, allowed).map((distance, step) => {
    // Too few pairs were drawn to tell that anything is so rare.
    if (allowed[step] === 0) return 0;
    const cutoff = Number.isNaN(distance) ? 1e300 : distance;
    // Rounded down, so that it can be stored in a few digits and still leaves out the pairs that lie at it.
    const rounded = Number(cutoff.toPrecision(6));
    return rounded <= cutoff ? rounded : Number((cutoff * (1 - 1e-5)).toPrecision(6));
  });
}

function unequalPairs(inA: Int32Array, inB: Int32Array, draws: number): Record<"xs" | "ys", Int32Array> {
  const turns = Math.ceil(draws / inA.length);
  const xs = new Int32Array(draws).map((_, i) => inA[i % inA.length]);
  const ys = xs.map((_, i) => inB[((i % inA.length) * turns + Math.floor(i / inA.length)) % inB.length]);
  const unequal = indexesWhere(draws, (i) => xs[i] !== ys[i]);
  return { xs: gather(xs, unequal), ys: gather(ys, unequal) };
}

/** Measures random pairs of the variable's values, or all the pairs where they are few. */
export function scaleOf(feature: Feature): Scale {
  const [inA, inB] = (["a", "b"] as const).map((side) => sampleCodes(feature.values, side, RANDOM_PAIRS));
  const ruler = rulerOf(feature);
  const draws = inA.length * inB.length <= KEYS.fewPairs ? inA.length * inB.length : RANDOM_PAIRS;
  const { xs, ys } = unequalPairs(inA, inB, draws);
  const distances = ruler.names.map(() => new Float64Array(xs.length));
  const batches = batchesOf(xs.length).map(
    (range) =>
      [xs.subarray(...range), ys.subarray(...range), distances.map((own) => own.subarray(...range))] as const,
  );
  for (const batch of batches) ruler.measure(...batch);
  const cutoffs = Object.fromEntries(ruler.names.map((name, k) => [name, cutoffsOf(distances[k])]));
  if (feature.role === "full name")
    cutoffs[ONE_WORD] = cutoffsOf(firstWordsApart(feature.values.dictionary, xs, ys));
  const grade = graderOf(feature, cutoffs);
  const counts = new Array<number>(LEVELS).fill(0);
  for (const batch of batches)
    for (const level of grade(...batch).subarray(0, batch[0].length)) counts[level]++;
  const shares = counts.map((count) => ((1 - feature.equal) * count) / (xs.length || 1));
  shares[EXACT] = feature.equal;
  shares[SWAPPED] = 0;
  return { cutoffs, shares, measured: Math.max(draws, RANDOM_PAIRS) };
}

export const scaleTask = itemTask("measure random pairs", (feature: Feature, advance) => {
  advance(1);
  return scaleOf(feature);
});

export function scalesOf(features: readonly Feature[], allPairs: number, pool: WorkerPool): Promise<Scale[]> {
  const job = { label: "Measuring random pairs", total: features.length, large: allPairs > RANDOM_PAIRS };
  return mapItems(pool, scaleTask, features, job);
}
