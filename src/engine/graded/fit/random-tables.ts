import { sharedInts } from "../../columns/arrays.ts";
import { Random } from "../../random.ts";
import { PairCollector, type PairList } from "../../space/pair-list.ts";
import type { WorkerPool } from "../../worker-pool.ts";
import { keyHashes, KeyTable } from "../candidates/key-table.ts";
import type { TrainingSample } from "../candidates/training-sample.ts";
import { type Feature, isCategory } from "../columns/features.ts";
import { DEPENDENCE, RANDOM_PAIRS } from "../constants.ts";
import { gradePairs } from "../levels/grade-pairs.ts";
import { EXACT } from "../levels/levels.ts";
import type { Scale } from "../levels/rarity.ts";
import { byGrade, cellOf, CELLS, type RandomTable } from "./dependence.ts";

// Far more pairs may agree on two variables than are candidates, so their dependence is counted on random pairs.

type Rows = TrainingSample["rows"];

/** A name and a sex, say, or two texts, which are alike together wherever two things are of one sort. */
const oftenAgree = (first: Feature, second: Feature): boolean =>
  isCategory(first) || isCategory(second) || (first.kind === "text" && second.kind === "text");

/** Whether chance makes many pairs equal on both, like the namesakes of large files, if too few for any pairs to show. */
const manyAreEqual = ({ equalByChance, values: { a, b } }: Feature, second: Feature): boolean =>
  equalByChance * second.equalByChance * Math.max(a.length, b.length) >= DEPENDENCE.manyEqual;

function anyPairs({ values }: Feature, rows: Rows): PairList {
  const random = new Random(2);
  const pairs = { a: sharedInts(RANDOM_PAIRS), b: sharedInts(RANDOM_PAIRS) };
  for (let i = 0; i < RANDOM_PAIRS; i++) {
    pairs.a[i] = rows.a[Math.floor((i * rows.a.length) / RANDOM_PAIRS)];
    do pairs.b[i] = random.pick(rows.b);
    while (pairs.b[i] === pairs.a[i] && values.a === values.b);
  }
  return pairs;
}

/** All the pairs that are equal on a variable, among as many of the rows as make about `RANDOM_PAIRS`. */
export function equalPairs({ values, equal, present }: Feature, rows: Rows): PairList {
  const count = Math.ceil(Math.sqrt(RANDOM_PAIRS / (equal * present)));
  const [a, b] = [rows.a.subarray(0, count), rows.b.subarray(0, count)];
  const table = new KeyTable(keyHashes([values.a], a.length, a));
  const found = new PairCollector();
  keyHashes([values.b], b.length, b).forEach((hash, i) => {
    for (let member = table.first(hash); member >= 0; member = table.next[member])
      if (a[member] !== b[i] || values.a !== values.b) found.pair(a[member], b[i]);
  });
  return found.finish();
}

export async function randomTablesOf(
  features: readonly Feature[],
  scales: readonly Scale[],
  { rows, allPairs }: TrainingSample,
  pool: WorkerPool,
): Promise<RandomTable[]> {
  const tables: RandomTable[] = [];
  const count = async (wanted: number[][], draw: () => PairList, equalOn?: number): Promise<void> => {
    if (wanted.length === 0 || allPairs <= RANDOM_PAIRS) return;
    const graded = await gradePairs(features, scales, draw(), pool);
    for (const [first, second] of wanted) {
      const cells = new Float64Array(CELLS);
      graded[first].levels.forEach((level, i) => {
        const cell = cellOf(level, graded[second].levels[i]);
        if (cell >= 0) cells[cell]++;
      });
      const shares = scales[equalOn ?? first].shares;
      const equal = { side: Number(equalOn === second), part: shares[EXACT] / byGrade(shares)[0] };
      tables.push({ first, second, cells, equal: equalOn === undefined ? undefined : equal });
    }
  };
  const couples = features.flatMap((_, k) => Array.from({ length: k }, (_, j) => [j, k]));
  const often = couples.filter(([j, k]) => oftenAgree(features[j], features[k]));
  const many = couples.filter(([j, k]) => manyAreEqual(features[j], features[k]));
  await count(often, () => anyPairs(features[0], rows));
  for (const [j, feature] of features.entries()) {
    const own = many.filter((both) => both.includes(j));
    if (!isCategory(feature)) await count(own, () => equalPairs(feature, rows), j);
  }
  return tables;
}
