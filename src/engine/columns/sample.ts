import { SAMPLE } from "../graded/constants.ts";
import { memo } from "../memo.ts";
import { mix } from "../random.ts";
import { gather, IntList, sharedInts, zeroed } from "./arrays.ts";
import { type Dictionary, hashBytes, valueOf, viewOf } from "./dictionary.ts";
import { countsIn } from "./key.ts";
import type { Variable } from "./variable.ts";
import { risingOrder } from "./word-sorter.ts";

// Samples are drawn by content, not by position, so that shuffling a file's rows changes no estimate.

const known = new WeakMap<Dictionary, Int32Array>();

/** A hash of each value, by code. */
export function valueHashes(dictionary: Dictionary): Int32Array {
  let hashes = known.get(dictionary);
  if (hashes) return hashes;
  const { size, offsets } = dictionary;
  const view = viewOf(dictionary.bytes);
  hashes = sharedInts(size);
  for (let code = 0; code < size; code++) hashes[code] = hashBytes(view, offsets[code], offsets[code + 1]);
  known.set(dictionary, hashes);
  return hashes;
}

/**
 * The `count` indexes with the lowest hashes, in order of hash. Any prefix of them is a random sample too.
 */
export function firstByHash(hashes: Int32Array, count: number): Int32Array {
  const limit = Math.min(1, (1.2 * count + 100) / hashes.length) * 2 ** 32 - 2 ** 31;
  const list = new IntList();
  for (let i = 0; i < hashes.length; i++) if (hashes[i] <= limit) list.push(i);
  const picked = list.view();
  const keys = gather(hashes, picked);
  for (let k = 0; k < keys.length; k++) keys[k] ^= 1 << 31;
  return gather(picked, risingOrder(keys).subarray(0, count));
}

/**
 * A hash of each record's values. Missing values are skipped, so that adding a nearly empty column changes
 * few of the hashes.
 */
export function recordHashes(variables: readonly Variable[], side: "a" | "b"): Int32Array {
  const hashes = sharedInts(variables[0][side].length).fill(side === "a" ? 1 : 2);
  for (const variable of variables) mixIn(hashes, valueHashes(variable.dictionary), variable[side]);
  return hashes;
}

function mixIn(hashes: Int32Array, ofValue: Int32Array, codes: Int32Array): void {
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code >= 0) hashes[row] = mix(hashes[row] + ofValue[code]);
  }
}

/**
 * A sample of a file's rows. Records with more than `SAMPLE.mostCopies` identical copies in the sample are
 * left out, since their pairs would outweigh the others, unless they make up over half of it.
 */
export function sampleRows(variables: readonly Variable[], side: "a" | "b", count: number): Int32Array {
  const hashes = recordHashes(variables, side);
  const rows = firstByHash(hashes, count);
  // Copies have one hash, so they follow each other.
  const ordinary = new IntList();
  for (let from = 0, to = 0; from < rows.length; from = to) {
    while (to < rows.length && hashes[rows[to]] === hashes[rows[from]]) to++;
    if (to - from <= SAMPLE.mostCopies) for (let i = from; i < to; i++) ordinary.push(rows[i]);
  }
  return ordinary.length < rows.length / 2 ? rows : ordinary.shared();
}

/**
 * The codes of about `count` records of one file, shuffled. The sample depends on this variable's values
 * alone, so adding or removing another variable does not change it.
 */
export function sampleCodes(variable: Variable, side: "a" | "b", count: number): Int32Array {
  const ofValue = valueHashes(variable.dictionary);
  const counts = countsIn(variable, side);
  const rate = Math.min(1, count / counts.reduce((sum, records) => sum + records, 0));
  const [codes, hashes] = [new IntList(), new IntList()];
  for (let code = 0; code < counts.length; code++) {
    // Each value is drawn rate × frequency times, rounded up or down at random, with its hash as the random
    // number.
    const draws = Math.floor(rate * counts[code] + (ofValue[code] >>> 0) / 2 ** 32);
    for (let draw = 0; draw < draws; draw++) {
      codes.push(code);
      hashes.push(mix(ofValue[code] + mix(draw + (side === "a" ? 0 : 1 << 30))));
    }
  }
  return gather(codes.view(), firstByHash(hashes.view(), codes.length));
}

const VALUES_SAMPLED = 600;
const BUCKETS = 1 << 16;

/**
 * Some values of one file, each about as often as it occurs: a systematic sample of the records sorted by
 * hash.
 */
export function sampleValues(variable: Variable, side: "a" | "b"): string[] {
  return [...(samplesOf(variable)[side] ??= drawValues(variable, side))];
}

const samplesOf = memo<Variable, { a?: string[]; b?: string[] }>(() => ({}));

function drawValues(variable: Variable, side: "a" | "b"): string[] {
  const hashes = valueHashes(variable.dictionary);
  const counts = countsIn(variable, side);
  // Values are put in buckets by the top 16 bits of their hashes, which avoids a sort. A draw that falls in a
  // bucket gives the bucket's most frequent value.
  const weights = zeroed(new Int32Array(BUCKETS));
  const leaders = new Int32Array(BUCKETS).fill(-1);
  let total = 0;
  for (let code = 0; code < counts.length; code++) {
    if (counts[code] === 0) continue;
    const bucket = hashes[code] >>> 16;
    const leader = leaders[bucket];
    if (leader < 0 || (counts[code] - counts[leader] || hashes[code] - hashes[leader]) > 0)
      leaders[bucket] = code;
    weights[bucket] += counts[code];
    total += counts[code];
  }
  const step = Math.max(1, total / VALUES_SAMPLED);
  const values: string[] = [];
  for (let bucket = 0, passed = 0; bucket < BUCKETS; bucket++) {
    passed += weights[bucket];
    while ((values.length + 0.5) * step < passed) values.push(valueOf(variable.dictionary, leaders[bucket]));
  }
  return values;
}
