import { sequence } from "./arrays.ts";
import type { Dictionary } from "./dictionary.ts";

/** Items that are ordered as sequences of unsigned 32-bit words. */
interface Words {
  count: number;
  wordAt(item: number, depth: number): number;
  /** Whether the items that have this word at this depth have no more. */
  isLast(word: number, depth: number): boolean;
}

/** Each item's place in ascending order; equal ones share a place. It sorts by one word at a time, with no comparator. */
export function ranksByWords({ count, wordAt, isLast }: Words): Int32Array {
  const order = sequence(count);
  const ranks = new Int32Array(count);
  // A key has the word in its high half, and the item in its low one.
  const keys = new BigUint64Array(count);
  const halves = new Int32Array(keys.buffer);
  const runs = [0, count, 0];
  const split = (depth = 0, to = 0, from = 0): void => {
    for (let i = from; i < to; i++) {
      halves[2 * i] = order[i];
      halves[2 * i + 1] = wordAt(order[i], depth);
    }
    keys.subarray(from, to).sort();
    for (let i = from, first = from; i < to; i++) {
      ranks[(order[i] = halves[2 * i])] = first;
      const word = halves[2 * i + 1];
      if (i + 1 < to && halves[2 * i + 3] === word) continue;
      if (i > first && !isLast(word, depth)) runs.push(first, i + 1, depth + 1);
      first = i + 1;
    }
  };
  while (runs.length > 0) split(runs.pop(), runs.pop(), runs.pop());
  return ranks;
}

/** Each code's place in code-point order, which is the byte order of UTF-8. */
export function ranksOf({ size, offsets, bytes }: Dictionary): Int32Array {
  return ranksByWords({
    count: size,
    // Three bytes, and then how many are left from the first of them on, up to four.
    wordAt(code, depth) {
      const at = offsets[code] + 3 * depth;
      const left = Math.min(4, offsets[code + 1] - at);
      const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8);
      return left >= 3 ? word | left : (word & ~(-1 >>> (8 * left))) | left;
    },
    isLast: (word) => (word & 255) < 4,
  });
}
