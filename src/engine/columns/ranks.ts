import { sequence } from "./arrays.ts";
import type { Dictionary } from "./dictionary.ts";
import { WordSorter } from "./word-sorter.ts";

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
  const words = new Int32Array(count);
  const sorter = new WordSorter(words, order);
  const runs = [0, count, 0];
  // Once a place is settled, its word makes way for its rank.
  const split = (depth = 0, to = 0, from = 0): void => {
    for (let i = from; i < to; i++) words[i] = wordAt(order[i], depth);
    sorter.sort(from, to);
    for (let i = from, first = from; i < to; i++) {
      const word = words[i];
      words[i] = first;
      if (i + 1 < to && words[i + 1] === word) continue;
      if (i > first && !isLast(word, depth)) runs.push(first, i + 1, depth + 1);
      first = i + 1;
    }
  };
  while (runs.length > 0) split(runs.pop(), runs.pop(), runs.pop());
  return scattered(words, order);
}

function scattered(values: Int32Array, places: Int32Array): Int32Array {
  const into = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) into[places[i]] = values[i];
  return into;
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
