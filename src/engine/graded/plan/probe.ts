import { concatenate } from "../../columns/arrays.ts";
import type { Key } from "../../columns/key.ts";
import type { Linkage } from "../../columns/linkage.ts";
import { sampleRows } from "../../columns/sample.ts";
import { distinctPairs, PairCollector, type PairList } from "../../space/pair-list.ts";
import { itemTask, mapItems, type Team } from "../../team.ts";
import type { Feature } from "../features.ts";
import { keyHashes, KeyTable } from "./key-table.ts";
import { type Candidate, candidatePasses, LARGE_FILE } from "./passes.ts";

/** Some records of A with all their candidates under every pass. The model is fitted on it, and the passes chosen. */
export interface Probe {
  passes: Candidate[];
  /** Rows of each file in a random order; the probe is of the first `size` of A. */
  samples: Record<"a" | "b", Int32Array>;
  size: number;
  pairs: PairList;
  /** The pairs that those records make with all the others. */
  universe: number;
}

/** The pairs that a probe aims at, counting those of each pass. */
const PROBE_PAIRS = 700_000;
const LARGE_PROBE_PAIRS = 200_000;
const FEWEST_RECORDS = 1000;
const MOST_RECORDS = 500_000;
const STRIP = 1 << 14;

interface Probing {
  parts: Key[];
  rows: Int32Array;
  countB: number;
  deduplicate: boolean;
}

export const probeTask = itemTask(
  "probe",
  ({ parts, rows, countB, deduplicate }: Probing, advance): PairList => {
    const table = new KeyTable(
      keyHashes(
        parts.map(({ a }) => a),
        rows.length,
        rows,
      ),
    );
    const sampled = new Set(deduplicate ? rows : []);
    const found = new PairCollector();
    for (let from = 0; from < countB; from += STRIP) {
      const hashes = keyHashes(
        parts.map(({ b }) => b.subarray(from)),
        Math.min(STRIP, countB - from),
      );
      for (let i = 0, b = from; i < hashes.length; i++, b++) {
        for (let member = table.first(hashes[i]); member >= 0; member = table.next[member]) {
          const a = rows[member];
          if (!deduplicate || a < b || !sampled.has(b)) found.pair(a, b);
        }
      }
    }
    advance(1);
    return found.finish();
  },
);

export async function probeOf(linkage: Linkage, features: readonly Feature[], team: Team): Promise<Probe> {
  const { deduplicate } = linkage;
  const [countA, countB] = [linkage.a.keys.length, linkage.b.keys.length];
  const large = Math.max(countA, countB) > LARGE_FILE;
  const variables = features.map(({ values }) => values);
  const drawn = Math.round(Math.max(30_000, 20 * Math.sqrt(Math.max(countA, countB))));
  // Where B is the smaller file, few records of A have a match, so more of them are needed.
  const ofA = Math.min(MOST_RECORDS, Math.round(drawn * Math.max(1, countA / countB / 2)));
  const samples = { a: sampleRows(variables, "a", ofA), b: sampleRows(variables, "b", drawn) };
  const passes = candidatePasses(linkage, features, { ...samples, a: samples.a.subarray(0, drawn) });
  const perRecord = (passes.reduce((sum, { pairs }) => sum + pairs, 1) * (deduplicate ? 2 : 1)) / countA;
  const affordable = Math.floor((large ? LARGE_PROBE_PAIRS : PROBE_PAIRS) / perRecord);
  const rows = samples.a.subarray(0, Math.max(FEWEST_RECORDS, affordable));
  const items = passes.map(({ parts }) => ({
    parts: parts.map(({ values }) => values),
    rows,
    countB,
    deduplicate,
  }));
  const found = await mapItems(team, probeTask, items, { label: "Trying keys", total: items.length, large });
  const size = rows.length;
  return {
    passes,
    samples,
    size,
    pairs: distinctPairs({
      a: concatenate(found.map(({ a }) => a)),
      b: concatenate(found.map(({ b }) => b)),
    }),
    universe: deduplicate ? size * (countA - size) + (size * (size - 1)) / 2 : size * countB,
  };
}
