import { gather, indexesWhere } from "../../columns/arrays.ts";
import { valuesAtRanks } from "../../columns/quantiles.ts";
import { sampleCodes } from "../../columns/sample.ts";
import { itemTask, mapItems, type WorkerPool } from "../../worker-pool.ts";
import type { Feature } from "../columns/features.ts";
import { KEYS, RANDOM_PAIRS, RARITIES } from "../constants.ts";
import { type Grader, graderOf } from "./comparator.ts";
import { type Cutoffs, EXACT, LEVELS, SWAPPED } from "./levels.ts";
import { Ruler, rulerOf } from "./measures.ts";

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

/** For each measure, the distances of the pairs. */
function measureAll(ruler: Ruler, xs: Int32Array, ys: Int32Array): Float64Array[] {
  const distances = ruler.names.map(() => new Float64Array(xs.length));
  for (let i = 0; i < xs.length; i++) {
    const own = ruler.measure(xs[i], ys[i]);
    for (let k = 0; k < own.length; k++) distances[k][i] = own[k];
  }
  return distances;
}

function countLevels(grade: Grader, xs: Int32Array, ys: Int32Array, distances: Float64Array[]): number[] {
  const counts = new Array<number>(LEVELS).fill(0);
  const own = new Float64Array(distances.length);
  for (let i = 0; i < xs.length; i++) {
    for (let k = 0; k < own.length; k++) own[k] = distances[k][i];
    counts[grade(xs[i], ys[i], own)]++;
  }
  return counts;
}

/** Measures random pairs of the variable's values, or all the pairs where they are few. */
export function scaleOf(feature: Feature): Scale {
  const [inA, inB] = (["a", "b"] as const).map((side) => sampleCodes(feature.values, side, RANDOM_PAIRS));
  const ruler = rulerOf(feature);
  const draws = inA.length * inB.length <= KEYS.fewPairs ? inA.length * inB.length : RANDOM_PAIRS;
  const { xs, ys } = unequalPairs(inA, inB, draws);
  const drawn = xs.length;
  const distances = measureAll(ruler, xs, ys);
  const cutoffs = Object.fromEntries(ruler.names.map((name, k) => [name, cutoffsOf(distances[k])]));
  const counts = countLevels(graderOf(feature, cutoffs), xs, ys, distances);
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
