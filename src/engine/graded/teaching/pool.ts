import { indexesWhere, sequence } from "../../columns/arrays.ts";
import { pickScored, type ScoredPairs } from "../../model/scored.ts";
import { limitOf, type PairList } from "../../space/pair-list.ts";
import type { Feature } from "../columns/features.ts";
import { LARGE_FILE, TEACHING, TERMS } from "../constants.ts";
import { isNear } from "../fit/dependence.ts";
import { EXACT, MISSING } from "../levels/levels.ts";
import type { Cardinality } from "../parameters.ts";
import { Scorer } from "../scorer.ts";
import { recordSimilarities } from "./similarity.ts";

/** Something known of each pair that answers may show to matter. */
export interface Term {
  variable: string;
  name: string;
  /** The precision of its coefficient before any answer, and the unit in which it is counted. */
  ridge: number;
  unit: number;
  /** Taken off its values, so that they are 0 on average among the pairs in doubt. */
  centre: number;
}

/** The pairs that answers can move, sorted. */
export interface Pool {
  pairs: PairList;
  /** Their places among the model's scored pairs. */
  places: Int32Array;
  single: Cardinality;
  /** Each one's odds alone; and the natural log of its odds with its rivals allowed for. */
  ownOdds: Float64Array;
  logOdds: Float64Array;
  terms: Term[];
  /** Pair by pair, the value of each term. */
  values: Float32Array;
}

/** What the model knows of its pairs. `prior` is in bits, among the records that are still free. */
export interface Scored {
  pairs: ScoredPairs;
  prior: number;
  single: Cardinality;
  variables: readonly Feature[];
  features: readonly Feature[];
  scorer: Scorer;
}

export const logistic = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));

/** All the pairs; or if they are too many, those nearest to even odds, with their rivals, who must move alike. */
function placesOf({ pairs: { a, b, r }, prior, features }: Scored): Int32Array {
  const { a: inA, b: inB } = features[0].values;
  const large = Math.max(inA.length, inB.length) > LARGE_FILE;
  const most = large ? TEACHING.pairsIfLarge : Math.floor(TEACHING.cells / (4 + 3 * features.length));
  if (a.length <= most) return sequence(a.length);
  const sureness = r.map((ratio) => Math.abs(Math.log2(ratio) + prior));
  const limit = sureness.toSorted()[most];
  if (inA === inB) return indexesWhere(a.length, (i) => sureness[i] < limit);
  const [usedA, usedB] = [new Uint8Array(inA.length), new Uint8Array(inB.length)];
  for (let i = 0; i < a.length; i++) if (sureness[i] < limit) usedA[a[i]] = usedB[b[i]] = 1;
  return indexesWhere(a.length, (i) => usedA[a[i]] + usedB[b[i]] > 0);
}

/** How far each pair's similarity falls short of the best that its two records have, on average. */
function shortfalls({ a, b }: PairList, similarities: Float32Array, deduplicate: boolean): Float32Array {
  const bestA = new Float32Array(Math.max(limitOf(a), limitOf(b)));
  const bestB = deduplicate ? bestA : new Float32Array(limitOf(b));
  similarities.forEach((similarity, i) => {
    bestA[a[i]] = Math.max(bestA[a[i]], similarity);
    bestB[b[i]] = Math.max(bestB[b[i]], similarity);
  });
  return similarities.map((similarity, i) => (bestA[a[i]] + bestB[b[i]]) / 2 - similarity);
}

function termsOf(features: readonly Feature[]): Term[] {
  const term = (variable: string, name: keyof typeof TERMS): Term => ({
    variable,
    name,
    ...TERMS[name],
    centre: 0,
  });
  return [
    ...(["constant", "log2 odds", "similarity", "shortfall"] as const).map((name) => term("", name)),
    ...features.flatMap(({ values }) =>
      (["weight", "equal", "unlike"] as const).map((name) => term(values.name, name)),
    ),
  ];
}

export function poolOf(scored: Scored): Pool {
  const { prior, single, features, scorer } = scored;
  const places = placesOf(scored);
  const pairs = pickScored(scored.pairs, places);
  const ownOdds = pairs.r.map((r) => r * Math.exp(Math.LN2 * prior));
  const logOdds = ownOdds.map((odds, i) => {
    const alone = Math.log(odds);
    const p = pairs.p[i];
    return p > TEACHING.unrivalled ? alone : Math.min(alone, Math.log((p + 1e-9) / (1 - p)));
  });
  const similarities = recordSimilarities(scored.variables, pairs);
  const short = shortfalls(pairs, similarities, features[0].values.a === features[0].values.b);
  const terms = termsOf(features);
  const width = terms.length;
  const values = new Float32Array(places.length * width);
  const sums = new Float64Array(width);
  scorer.weighEach(pairs, (batch, place, i) => {
    let at = i * width;
    values[at++] = 1;
    values[at++] = Math.max(-TEACHING.mostBits, Math.min(TEACHING.mostBits, logOdds[i] / Math.LN2));
    values[at++] = similarities[i];
    values[at++] = short[i];
    for (let j = 0; j < features.length; j++) {
      const level = batch.variables[j].levels[place];
      values[at++] = batch.terms[j][place];
      values[at++] = Number(level === EXACT);
      values[at++] = Number(level !== MISSING && !isNear(level));
    }
    const chance = logistic(TEACHING.trust * logOdds[i]);
    for (let k = 0; k < width; k++) sums[k] += chance * (1 - chance) * values[i * width + k];
  });
  for (let k = 2; k < width; k++) terms[k].centre = sums[k] / (sums[0] || 1);
  for (let at = 0; at < values.length; at++)
    values[at] = (values[at] - terms[at % width].centre) / terms[at % width].unit;
  return { pairs, places, single, ownOdds, logOdds, terms, values };
}
