import { IntList, sharedInts } from "../columns/arrays.ts";
import type { Dictionary } from "../columns/dictionary.ts";
import type { Letters } from "../compare/letters.ts";
import { codePointsOf } from "../compare/tokens.ts";
import { mix } from "../random.ts";
import type { Task, WorkerPool } from "../worker-pool.ts";
import type { SimHashSettings } from "./method.ts";

/** A fingerprint is four words; its first bit is the highest bit of the first word. */
export const WORDS = 4;

/** Writes the hash of each run of `size` code points (FNV-1a), and gives their number. A shorter text is one shingle. */
function cutShingles({ symbols, offsets }: Letters, code: number, size: number, into: IntList): number {
  const end = offsets[code + 1];
  into.length = 0;
  for (let start = offsets[code]; into.length === 0 || start + size <= end; start++) {
    let hash = 0x811c9dc5 | 0;
    for (let i = start; i < start + size && i < end; i++) hash = Math.imul(hash ^ symbols[i], 0x01000193);
    into.push(hash);
  }
  return into.length;
}

/** One of the four words of a shingle's fixed 128-bit hash. */
export const shingleWord = (shingle: number, word: number): number =>
  mix(shingle + Math.imul(word + 1, 0x9e3779b9));

/** Thirty-two sums side by side: bit i of `planes[k]` is bit k of sum i. */
const planes = new Int32Array(32);

/** `majority` for up to 31 shingles of equal weight, which is the usual case. The sums stay in registers. */
function plainMajority(shingles: Int32Array, count: number, word: number): number {
  // Each sum starts so high that it carries into the sixteens when it passes half.
  const start = 15 - (count >> 1);
  let ones = -(start & 1) | 0;
  let twos = -((start >> 1) & 1) | 0;
  let fours = -((start >> 2) & 1) | 0;
  let eights = -(start >> 3) | 0;
  let above = 0;
  for (let i = 0; i < count; i++) {
    const hash = shingleWord(shingles[i], word);
    const two = ones & hash;
    const four = twos & two;
    const eight = fours & four;
    above |= eights & eight;
    ones ^= hash;
    twos ^= two;
    fours ^= four;
    eights ^= eight;
  }
  return above;
}

/** The bits that more than half of the weight has set, in one word of the shingles' hashes. */
function majority(
  shingles: Int32Array,
  weights: Int32Array | undefined,
  count: number,
  word: number,
): number {
  if (!weights && count < 32) return plainMajority(shingles, count, word);
  let total = 0;
  for (let i = 0; i < count; i++) total += weights ? weights[i] : 1;
  const depth = 32 - Math.clz32(total);
  for (let k = 0; k < depth; k++) planes[k] = 0;
  for (let i = 0; i < count; i++) {
    const hash = shingleWord(shingles[i], word);
    const weight = weights ? weights[i] : 1;
    for (let k = 0, carry = 0; k < depth; k++) {
      const added = hash & -((weight >> k) & 1);
      const held = planes[k];
      planes[k] = held ^ added ^ carry;
      carry = (held & added) | (carry & (held ^ added));
    }
  }
  let above = 0;
  for (let k = 0; k < depth; k++) above = (total >> (k + 1)) & 1 ? above & planes[k] : above | planes[k];
  return above;
}

interface Fingerprinting {
  texts: Dictionary;
  gramSize: number;
  /** Each shingle's weight, if not 1. */
  rarity?: Map<number, number>;
  into: Int32Array;
}

const TEXTS_PER_PART = 8192;

export const fingerprintTask: Task<Fingerprinting, void> = {
  name: "fingerprint texts",
  run({ texts, gramSize, rarity, into }, share) {
    const letters = codePointsOf(texts);
    const shingles = new IntList();
    for (const part of share.parts) {
      for (
        let code = part * TEXTS_PER_PART;
        code < Math.min(texts.size, (part + 1) * TEXTS_PER_PART);
        code++
      ) {
        const count = cutShingles(letters, code, gramSize, shingles);
        const weights = rarity && shingles.view().map((shingle) => rarity.get(shingle) ?? 1);
        for (let word = 0; word < WORDS; word++)
          into[WORDS * code + word] = majority(shingles.values, weights, count, word);
      }
      share.advance(1);
    }
  },
};

/**
 * Charikar's SimHash of each text: a bit is set where the shingles whose hash has it outweigh the others.
 * `records[i]` is the number of records that have text i, from which TF-IDF takes ln(1 + N / df).
 */
export async function fingerprintsOf(
  texts: Dictionary,
  records: Int32Array,
  { gramSize, weights }: SimHashSettings,
  pool: WorkerPool,
): Promise<Int32Array> {
  const rarity = weights === "tf-idf" ? inverseFrequencies(texts, records, gramSize) : undefined;
  const into = sharedInts(WORDS * texts.size);
  const parts = Math.ceil(texts.size / TEXTS_PER_PART);
  const job = { label: "Taking fingerprints", parts, total: parts, large: parts > 4 };
  await pool.run(fingerprintTask, { texts, gramSize, rarity, into }, job);
  return into;
}

/**
 * Each shingle's weight, ln(1 + N / df), times 64 and rounded, so that sums of weights are exact integers.
 */
function inverseFrequencies(texts: Dictionary, records: Int32Array, gramSize: number): Map<number, number> {
  const counts = new Map<number, number>();
  let total = 0;
  const shingles = new IntList();
  for (let code = 0; code < texts.size; code++) {
    total += records[code];
    cutShingles(codePointsOf(texts), code, gramSize, shingles);
    for (const shingle of new Set(shingles.view()))
      counts.set(shingle, (counts.get(shingle) ?? 0) + records[code]);
  }
  for (const [shingle, count] of counts)
    counts.set(shingle, Math.round(64 * Math.log(1 + total / Math.max(1, count))));
  return counts;
}

/** Gives word `i` of a fingerprint whose bits are put in reverse order, if asked, and then rotated left by `shift`. */
export function permuted(
  prints: Int32Array,
  reversed: boolean,
  shift: number,
): (print: number, i: number) => number {
  const bits = shift & 31;
  const wordAt = (print: number, i: number): number =>
    reversed
      ? reverseBits(prints[WORDS * print + WORDS - 1 - (i % WORDS)])
      : prints[WORDS * print + (i % WORDS)];
  return (print, i) => {
    const high = wordAt(print, i + (shift >> 5));
    return bits === 0 ? high : (high << bits) | (wordAt(print, i + (shift >> 5) + 1) >>> (32 - bits));
  };
}

function reverseBits(word: number): number {
  let x = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  x = ((x >>> 8) & 0x00ff00ff) | ((x & 0x00ff00ff) << 8);
  return (x >>> 16) | (x << 16);
}
