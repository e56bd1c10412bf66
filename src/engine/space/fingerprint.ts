import { sharedInts } from "../columns/arrays.ts";
import { codePoints } from "../compare/letters.ts";
import { mix } from "../random.ts";
import type { SimHashSettings } from "./method.ts";

/** A fingerprint is four words; its first bit is the highest bit of the first word. */
export const WORDS = 4;

/** The hash of each run of `size` code points (FNV-1a). A shorter text is one shingle. */
export function shinglesOf(text: string, size: number): number[] {
  const points = codePoints(text);
  const shingles = [];
  for (let start = 0; start === 0 || start + size <= points.length; start++) {
    let hash = 0x811c9dc5 | 0;
    for (let i = start; i < start + size && i < points.length; i++)
      hash = Math.imul(hash ^ points[i], 0x01000193);
    shingles.push(hash);
  }
  return shingles;
}

/** One of the four words of a shingle's fixed 128-bit hash. */
export const shingleWord = (shingle: number, word: number): number =>
  mix(shingle + Math.imul(word + 1, 0x9e3779b9));

/**
 * Charikar's SimHash of each text: a bit is set where the shingles whose hash has it outweigh the others.
 * `records[i]` is the number of records that have text i, from which TF-IDF takes ln(1 + N / df).
 */
export function fingerprintsOf(
  texts: readonly string[],
  records: Int32Array,
  { gramSize, weights }: SimHashSettings,
): Int32Array {
  const rarity = weights === "tf-idf" ? inverseFrequencies(texts, records, gramSize) : undefined;
  const prints = sharedInts(WORDS * texts.length);
  const sums = new Int32Array(32 * WORDS);
  // Each lane packs two 16-bit sums, for bits i and i + 16 of a hash word, so that one addition updates both.
  // `spill` moves them into `sums` before either can overflow.
  const lanes = new Int32Array(16 * WORDS);
  const spill = (): void => {
    for (let lane = 0; lane < lanes.length; lane++) {
      const at = 32 * (lane >> 4) + (lane & 15);
      sums[at] += lanes[lane] & 0xffff;
      sums[at + 16] += lanes[lane] >>> 16;
      lanes[lane] = 0;
    }
  };
  texts.forEach((text, index) => {
    let total = 0;
    let spilled = 0;
    for (const shingle of shinglesOf(text, gramSize)) {
      const weight = rarity?.get(shingle) ?? 1;
      if (total + weight - spilled > 0xffff) {
        spill();
        spilled = total;
      }
      total += weight;
      for (let word = 0; word < WORDS; word++) {
        const hash = shingleWord(shingle, word);
        for (let bit = 0; bit < 16; bit++)
          lanes[16 * word + bit] += Math.imul((hash >>> bit) & 0x10001, weight);
      }
    }
    spill();
    for (let word = 0; word < WORDS; word++) {
      let bits = 0;
      for (let bit = 0; bit < 32; bit++) bits |= ((total - 2 * sums[32 * word + bit]) >>> 31) << bit;
      prints[WORDS * index + word] = bits;
    }
    sums.fill(0);
  });
  return prints;
}

/**
 * Each shingle's weight, ln(1 + N / df), times 64 and rounded, so that sums of weights are exact integers.
 */
function inverseFrequencies(
  texts: readonly string[],
  records: Int32Array,
  gramSize: number,
): Map<number, number> {
  const counts = new Map<number, number>();
  let total = 0;
  texts.forEach((text, index) => {
    total += records[index];
    for (const shingle of new Set(shinglesOf(text, gramSize))) {
      counts.set(shingle, (counts.get(shingle) ?? 0) + records[index]);
    }
  });
  for (const [shingle, count] of counts)
    counts.set(shingle, Math.round(64 * Math.log(1 + total / Math.max(1, count))));
  return counts;
}

/** The fingerprints with their bits in reverse order, if asked, and then rotated left by `shift` bits. */
export function permute(prints: Int32Array, reversed: boolean, shift: number): Int32Array {
  const permuted = new Int32Array(prints.length);
  const words = new Int32Array(WORDS);
  const bits = shift & 31;
  for (let at = 0; at < prints.length; at += WORDS) {
    for (let i = 0; i < WORDS; i++)
      words[i] = reversed ? reverseBits(prints[at + WORDS - 1 - i]) : prints[at + i];
    for (let i = 0; i < WORDS; i++) {
      const high = words[(i + (shift >> 5)) % WORDS];
      const low = words[(i + (shift >> 5) + 1) % WORDS];
      permuted[at + i] = bits === 0 ? high : (high << bits) | (low >>> (32 - bits));
    }
  }
  return permuted;
}

function reverseBits(word: number): number {
  let x = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  x = ((x >>> 8) & 0x00ff00ff) | ((x & 0x00ff00ff) << 8);
  return (x >>> 16) | (x << 16);
}
