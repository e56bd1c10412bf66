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
import { byGrade, crossTable, type RandomTable } from "./dependence.ts";

// Far more pairs may agree on two variables than are candidates, so their dependence is counted on random pairs.

type Rows = TrainingSample["rows"];

/** A name and a sex, say, or two texts, which are alike together wherever two things are of one sort. */
const oftenAgree = (first: Feature, second: Feature): boolean =>
  isCategory(first) || isCategory(second) || (first.kind === "text" && second.kind === "text");

/** Whether chance makes many pairs equal on both, like the namesakes of a large file. A draw from all pairs has too few. */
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
  table.eachPair(keyHashes([values.b], b.length, b), (member, i) => {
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
  if (allPairs <= RANDOM_PAIRS) return [];
  const couples = features.flatMap((_, second) =>
    features.slice(0, second).map((_, first) => ({ first, second })),
  );
  const those = (test: typeof oftenAgree): typeof couples =>
    couples.filter(({ first, second }) => test(features[first], features[second]));
  const tablesOf = async (wanted: typeof couples, draw: () => PairList): Promise<RandomTable[]> => {
    const graded = wanted.length > 0 ? await gradePairs(features, scales, draw(), pool) : [];
    return wanted.map(({ first, second }) => ({
      first,
      second,
      cells: crossTable(graded[first].levels, graded[second].levels),
    }));
  };
  const tables = await tablesOf(those(oftenAgree), () => anyPairs(features[0], rows));
  const crowded = those(manyAreEqual);
  for (const [j, feature] of features.entries()) {
    if (isCategory(feature)) continue;
    const own = crowded.filter(({ first, second }) => first === j || second === j);
    const part = scales[j].shares[EXACT] / byGrade(scales[j].shares)[0];
    for (const table of await tablesOf(own, () => equalPairs(feature, rows)))
      tables.push({ ...table, equal: { side: Number(table.second === j), part } });
  }
  return tables;
}
