import { gather, gatherFloats, indexesWhere, mark, unmarked } from "../../columns/arrays.ts";
import { nearerCount } from "../../space/found-neighbours.ts";
import type { KeyPart } from "../../space/method.ts";
import { findPair, type PairList, pickPairs } from "../../space/pair-list.ts";
import { KEYS } from "../constants.ts";
import type { CandidateKey } from "./keys.ts";
import type { TrainingSample } from "./training-sample.ts";

/** The sample's likely matches, and which of them each way of searching finds. */
export interface Captures {
  p: Float64Array;
  byKey: Int32Array[];
  byNeighbours: Int32Array;
  /** The matches expected beyond the neighbours, that no key finds either. */
  beyond: number;
  /** The share of all pairs that no search can find, as a record lacks a part of every key and has no neighbours. */
  keyless: number;
}

export function capturesOf(sample: TrainingSample, p: Float64Array): Captures {
  const { keys, pairs, near, nearer, neighbours, countA, countB } = sample;
  const likely = indexesWhere(p.length, (i) => p[i] > KEYS.likely);
  const matches = pickPairs(pairs, likely);
  const isIn = (list: PairList, i: number): boolean => findPair(list, matches.a[i], matches.b[i]) >= 0;
  const byKey = keys.map((key) => pairsHeld(key, matches));
  const keyed = new Uint8Array(likely.length);
  for (const found of byKey) mark(keyed, found);
  const farther = unmarked(keyed).reduce((sum, i) => sum + (isIn(nearer, i) ? 0 : p[likely[i]]), 0);
  return {
    p: gatherFloats(p, likely),
    byKey,
    byNeighbours: indexesWhere(likely.length, (i) => isIn(near, i)),
    beyond: matchesBeyond(farther, neighbours.count, Math.max(countA, countB)),
    keyless: neighbours.count > 0 ? 0 : shareKeyless(sample),
  };
}

/** The share of the pairs of the sampled rows in which either record has no key. */
export function shareKeyless({ keys, rows }: Pick<TrainingSample, "keys" | "rows">): number {
  const [a, b] = (["a", "b"] as const).map((side) => {
    const hasKey = (row: number): boolean =>
      keys.some(({ parts }) => parts.every(({ values }) => values[side][row] >= 0));
    return rows[side].filter(hasKey).length / rows[side].length;
  });
  return 1 - a * b;
}

/**
 * The matches that rank beyond a record's `count` neighbours, from those in the `farther` half of them. Each doubling of
 * the rank holds about as many as the one before; they are taken to dwindle evenly, to none at the last of the `records`.
 */
export function matchesBeyond(farther: number, count: number, records: number): number {
  if (farther === 0 || count >= records) return 0;
  return ((farther / Math.log2(count / nearerCount(count))) * Math.log2(records / count)) / 2;
}

function pairsHeld({ parts }: CandidateKey, { a, b }: PairList): Int32Array {
  const missed = new Uint8Array(a.length);
  for (const { values } of parts) {
    const [inA, inB] = [gather(values.a, a), gather(values.b, b)];
    for (let i = 0; i < missed.length; i++) missed[i] |= Number(inA[i] < 0) | Number(inA[i] !== inB[i]);
  }
  return unmarked(missed);
}

/** Takes the keys one by one, each time the one that adds the most matches of the sample for its cost. */
export function selectPasses(
  keys: readonly CandidateKey[],
  captures: Captures,
  records: number,
): KeyPart[][] {
  const left = captures.p.slice();
  const matches = left.reduce((sum, p) => sum + p, 0);
  for (const index of captures.byNeighbours) left[index] = 0;
  let open = keys.map((key, i) => ({ ...key, holds: captures.byKey[i] }));
  const chosen: CandidateKey[] = [];
  // Where nothing is left to gain, a key on variables that the chosen ones lean on least is the best guess.
  const usesOf = ({ feature }: { feature: number }): number =>
    chosen.filter((pass) => pass.parts.some((part) => part.feature === feature)).length;
  const novelty = ({ parts }: CandidateKey): number =>
    1 / parts.reduce((uses, part) => uses + usesOf(part), 1);
  let budget = KEYS.totalBudget(records);
  while (open.length > 0 && chosen.length < KEYS.mostPasses) {
    const gains = open.map(({ holds }) => holds.reduce((sum, index) => sum + left[index], 0));
    const merits = open.map(
      (pass, i) => (gains[i] + KEYS.novelty * novelty(pass)) / (pass.pairs + KEYS.pairsPerRecord * records),
    );
    const best = merits.indexOf(Math.max(...merits));
    const idle =
      matches >= KEYS.fewestMatches && gains[best] < Math.max(KEYS.fewestGained, KEYS.leastGain * matches);
    if (idle && chosen.length >= KEYS.enough) break;
    const [pass] = open.splice(best, 1);
    for (const index of pass.holds) left[index] = 0;
    chosen.push(pass);
    budget -= pass.pairs;
    open = open.filter((other) => other.pairs <= budget);
  }
  return chosen.map(({ parts }) => parts.map(({ key }) => key));
}

/**
 * The share of all matches that no key and no neighbour finds. Chao's (1987) estimate of their number is
 * f1 (f1 - 1) / (2 (f2 + 1)), where f1 and f2 matches are found in just one way, and in just two. It takes all ways as
 * equally good, but neighbours find far more than any key; so it is capped at Petersen's estimate from keys and neighbours.
 * That is too low where neighbours find all the easy matches, so the cap is no lower than the matches `beyond` them.
 * Neither estimate sees the matches that are `keyless`, so their share is added.
 */
export function shareUnfound({ p, byKey, byNeighbours, beyond, keyless }: Captures): number {
  const [keys, near] = [new Int32Array(p.length), new Int32Array(p.length)];
  for (const found of byKey) for (const index of found) keys[index]++;
  for (const index of byNeighbours) near[index]++;
  const matches = (test: (i: number) => boolean): number =>
    p.reduce((sum, chance, i) => sum + (test(i) ? chance : 0), 0);
  const [once, twice] = [1, 2].map((ways) => matches((i) => keys[i] + near[i] === ways));
  const chao = (once * Math.max(0, once - 1)) / (2 * (twice + 1));
  const petersen =
    (matches((i) => !near[i]) * matches((i) => !keys[i])) / (matches((i) => keys[i] * near[i] > 0) + 1);
  const unfound = byNeighbours.length > 0 ? Math.min(chao, Math.max(petersen, beyond)) : chao;
  return keyless + ((1 - keyless) * unfound) / (unfound + matches(() => true) || 1);
}
