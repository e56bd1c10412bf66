import { indexesWhere } from "../../columns/arrays.ts";
import type { Key } from "../../columns/key.ts";
import type { Linkage } from "../../columns/linkage.ts";
import { recordHashes, sampleRows } from "../../columns/sample.ts";
import type { Variable } from "../../columns/variable.ts";
import type { NeighbourSettings } from "../../space/method.ts";
import { lookupsFor, neighboursOf } from "../../space/neighbours.ts";
import { distinctPairs, PairCollector, type PairList, pickPairs } from "../../space/pair-list.ts";
import { itemTask, mapItems, type WorkerPool } from "../../worker-pool.ts";
import { type Feature, wellFilled } from "../columns/features.ts";
import { findKind } from "../columns/kinds.ts";
import { LARGE_FILE, SAMPLE } from "../constants.ts";
import { keyHashes, KeyTable } from "./key-table.ts";
import type { CandidateKey } from "./keys.ts";
import { type Candidates, thinned } from "./thinning.ts";

/** The keys worth trying, and rows of each file in a random order. */
interface Survey {
  keys: CandidateKey[];
  rows: Record<"a" | "b", Int32Array>;
}

/** The records of the smaller file that a sample takes, and the pairs that it is thinned to, if any. */
export interface SampleSize {
  records: number;
  pairs?: number;
}

/** Some records of the smaller file with all their candidates. The model is fitted on it, and the passes chosen. */
export interface TrainingSample extends Survey, Candidates {
  neighbours: NeighbourSettings;
  /** The neighbours that are among the nearer half of a record's. */
  nearer: PairList;
  /** The records of A and of B that take part. */
  countA: number;
  countB: number;
}

const STRIP = 1 << 14;

interface KeyTrial {
  /** With the sampled file as A. */
  parts: Key[];
  rows: Int32Array;
  countB: number;
  deduplicate: boolean;
}

/** Tries one key on the sampled rows against the whole of the other file. */
export const tryKeyTask = itemTask(
  "try key",
  ({ parts, rows, countB, deduplicate }: KeyTrial, advance): PairList => {
    const table = new KeyTable(
      keyHashes(
        parts.map(({ a }) => a),
        rows.length,
        rows,
      ),
    );
    const found = new PairCollector();
    for (let from = 0; from < countB; from += STRIP) {
      const hashes = keyHashes(
        parts.map(({ b }) => b.subarray(from)),
        Math.min(STRIP, countB - from),
      );
      table.eachPair(hashes, (member, i) => {
        const b = from + i;
        if (!deduplicate || rows[member] < b) found.pair(rows[member], b);
        else if (rows[member] > b) found.pair(b, rows[member]);
      });
    }
    advance(1);
    return found.finish();
  },
);

const drawn = new WeakMap<Linkage, { variables: Variable[]; rows: Survey["rows"] }>();

/** Rows of each file in an order that depends on their content alone. */
export function sampledRows(linkage: Linkage, features: readonly Feature[]): Survey["rows"] {
  const variables = wellFilled(features).map(({ values }) => values);
  const known = drawn.get(linkage);
  if (known?.variables.length === variables.length && known.variables.every((one, j) => one === variables[j]))
    return known.rows;
  const count = SAMPLE.rows(Math.max(linkage.a.keys.length, linkage.b.keys.length));
  const rows = { a: sampleRows(variables, "a", count), b: sampleRows(variables, "b", count) };
  drawn.set(linkage, { variables, rows });
  return rows;
}

/** `count` is the number of neighbours for each record, which may be 0. With no `size`, a budget of pairs sets it. */
export async function trainingSampleOf(
  linkage: Linkage,
  features: readonly Feature[],
  survey: Survey,
  count: number,
  pool: WorkerPool,
  size?: SampleSize,
): Promise<TrainingSample> {
  const { deduplicate } = linkage;
  const records = { a: linkage.a.keys.length, b: linkage.b.keys.length };
  const [side, other] = records.a <= records.b ? (["a", "b"] as const) : (["b", "a"] as const);
  const large = records[other] > LARGE_FILE;
  const variables = wellFilled(features).map(({ kind, values }) => ({
    variable: values.name,
    form: findKind(kind).form,
  }));
  const neighbours = { variables, count, lookups: lookupsFor(linkage.allPairs) };
  const allNear =
    count > 0
      ? await neighboursOf(linkage, neighbours, pool)
      : { ...new PairCollector().finish(), nearer: [] };
  const candidates = survey.keys.reduce((sum, { pairs }) => sum + pairs, 1 + allNear.a.length);
  const affordable = ((large ? SAMPLE.pairsIfLarge : SAMPLE.pairs) / candidates) * records[side];
  const usual = Math.floor(affordable < records[side] && deduplicate ? affordable / 2 : affordable);
  const values = wellFilled(features).map((feature) => feature.values);
  const rows =
    size && size.records > survey.rows[side].length
      ? sampleRows(values, side, size.records)
      : survey.rows[side].subarray(0, size?.records ?? Math.max(SAMPLE.fewestRecords, usual));

  const trials = survey.keys.map(({ parts }) => ({
    parts: parts.map(({ values }) => ({ a: values[side], b: values[other], size: values.size })),
    rows,
    countB: records[other],
    deduplicate,
  }));
  const found = await mapItems(pool, tryKeyTask, trials, {
    label: "Trying keys",
    total: trials.length,
    large,
  });
  const sampled = new Uint8Array(records[side]);
  for (const row of rows) sampled[row] = 1;
  const ofSample = (pairs: PairList): PairList =>
    pickPairs(
      pairs,
      indexesWhere(
        pairs.a.length,
        (i) => sampled[pairs[side][i]] + (deduplicate ? sampled[pairs.b[i]] : 0) > 0,
      ),
    );
  const near = ofSample(allNear);
  const taking = { ...records, [side]: rows.length };
  const sample = {
    ...survey,
    neighbours,
    near,
    nearer: distinctPairs(...allNear.nearer.map(ofSample)),
    pairs: distinctPairs(near, ...found.map(({ a, b }) => (side === "a" ? { a, b } : { a: b, b: a }))),
    countA: taking.a,
    countB: taking.b,
    allPairs: rows.length * (deduplicate ? records.a - (rows.length + 1) / 2 : records[other]),
  };
  if (!size?.pairs) return sample;
  const a = recordHashes(values, "a");
  const hashes = { a, b: deduplicate ? a : recordHashes(values, "b") };
  return { ...sample, ...thinned(sample, size.pairs, hashes) };
}
