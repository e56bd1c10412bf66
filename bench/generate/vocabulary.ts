import { lowerBound } from "../../src/engine/columns/arrays.ts";
import type { Random } from "../../src/engine/random.ts";

export type Draw<T = string> = (random: Random) => T;

export const words = (text: string): string[] => text.trim().split(/\s+/);

export const between = (random: Random, low: number, high: number): number =>
  low + random.below(high - low + 1);

export function weighted<T>(items: readonly T[], weight: (item: T, rank: number) => number): Draw<T> {
  let total = 0;
  const bounds = Float64Array.from(items, (item, rank) => (total += weight(item, rank)));
  return (random) => items[lowerBound(bounds, random.next() * total)];
}

/** Zipf-Mandelbrot: the item of rank i has weight 1 / (i + shift). */
export const zipf = <T>(items: readonly T[], shift: number): Draw<T> =>
  weighted(items, (_, rank) => 1 / (rank + shift));

/** Every joining of one word from each list, in shuffled order. */
export function compounds(random: Random, ...lists: readonly string[]): string[] {
  const all = lists
    .map(words)
    .reduce((starts, ends) => starts.flatMap((start) => ends.map((end) => start + end)));
  return random.shuffle([...new Set(all)]);
}

const ONSETS = words("B C D F G L M N P R S T V Z BR CH GR ST TR");
const CODAS = ["", "", "", "N", "R", "L", "S"];

/** `size` different pronounceable words, each of `low` to `high` syllables. */
export function madeUpWords(random: Random, size: number, low: number, high: number): string[] {
  const found = new Set<string>();
  while (found.size < size) {
    let word = "";
    for (let left = between(random, low, high); left > 0; left--) {
      word += random.pick(ONSETS) + random.pick("AEIOU") + random.pick(CODAS);
    }
    found.add(word);
  }
  return [...found];
}
