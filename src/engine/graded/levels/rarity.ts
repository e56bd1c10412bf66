import { sampleCodes } from "../../columns/sample.ts";
import { itemTask, mapItems, type WorkerPool } from "../../worker-pool.ts";
import type { Feature } from "../columns/features.ts";
import { KEYS, RANDOM_PAIRS, RARITIES } from "../constants.ts";
import { graderOf } from "./comparator.ts";
import { type Cutoffs, EXACT, LEVELS, SWAPPED } from "./levels.ts";
import { rulerOf } from "./measures.ts";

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
  const sorted = distances.slice().sort();
  return RARITIES.map((rarity) => {
    const allowed = Math.floor(distances.length / rarity);
    // Too few pairs were drawn to tell that anything is so rare.
    if (allowed === 0) return 0;
    const cutoff = Number.isNaN(sorted[allowed]) ? 1e300 : sorted[allowed];
    // Rounded down, so that it can be stored in a few digits and still leaves out the pairs that lie at it.
    const rounded = Number(cutoff.toPrecision(6));
    return rounded <= cutoff ? rounded : Number((cutoff * (1 - 1e-5)).toPrecision(6));
  });
}

/** Measures random pairs of the variable's values, or all the pairs where they are few. */
export function scaleOf(feature: Feature): Scale {
  const [inA, inB] = (["a", "b"] as const).map((side) => sampleCodes(feature.values, side, RANDOM_PAIRS));
  const ruler = rulerOf(feature);
  const width = ruler.names.length;
  const draws = inA.length * inB.length <= KEYS.fewPairs ? inA.length * inB.length : RANDOM_PAIRS;
  const [xs, ys] = [new Int32Array(draws), new Int32Array(draws)];
  const distances = new Float64Array(draws * width);
  const turns = Math.ceil(draws / inA.length);
  let drawn = 0;
  for (let i = 0; i < draws; i++) {
    const [turn, at] = [Math.floor(i / inA.length), i % inA.length];
    xs[drawn] = inA[at];
    ys[drawn] = inB[(at * turns + turn) % inB.length];
    if (xs[drawn] !== ys[drawn]) distances.set(ruler.measure(xs[drawn], ys[drawn]), width * drawn++);
  }
  const ofMeasure = (k: number): Float64Array =>
    new Float64Array(drawn).map((_, i) => distances[i * width + k]);
  const cutoffs = Object.fromEntries(ruler.names.map((name, k) => [name, cutoffsOf(ofMeasure(k))]));
  const grade = graderOf(feature, cutoffs);
  const counts = new Array<number>(LEVELS).fill(0);
  for (let i = 0; i < drawn; i++)
    counts[grade(xs[i], ys[i], distances.subarray(i * width, (i + 1) * width))]++;
  const shares = counts.map((count) => ((1 - feature.equal) * count) / (drawn || 1));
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
