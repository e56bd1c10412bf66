// Cutting a whole name into the columns that the other file has. Each way to cut it is weighed by how often the other
// file has those words, and that many words, in each column.

import { gather } from "../columns/arrays.ts";
import type { Column } from "../columns/dataset.ts";
import { valuesOf } from "../columns/dictionary.ts";
import { DictionaryBuilder } from "../columns/dictionary-builder.ts";
import { countCodes } from "../columns/key.ts";
import { firstByHash, valueHashes } from "../columns/sample.ts";
import { keyOf, MOST_WORDS, wordsIn, written } from "./name-words.ts";

const SPLIT = {
  elsewhere: 0.05, // the share of a column's words that are taken to be new to it, or typical of another column
  initials: 0.1, // the share of the names that are taken to be cut to an initial
  pastComma: 0.01, // the chance that a part goes on after a comma
  learnFrom: 2000, // whole names, from which the usual order is learned
  rounds: 3, // of EM for that
  leastOrder: 0.002, // any order stays this likely
};

/** What one column of the other file holds. */
interface Part {
  /** The share of its words that each word has, and that of words which it has just once. */
  shares: Map<string, number>;
  novel: number;
  /** The share of its cells with each number of words. */
  lengths: number[];
}

function partOf({ codes, dictionary }: Column, missing: readonly string[]): Part {
  const records = countCodes(codes, dictionary.size);
  const counts = new Map<string, number>();
  const lengths = Array.from({ length: MOST_WORDS + 1 }, (_, length) => 0.1 ** Math.abs(length - 1));
  let total = 0;
  valuesOf(dictionary).forEach((value, code) => {
    const words = missing.includes(value) ? [] : wordsIn(value);
    lengths[words.length] += records[code];
    total += words.length * records[code];
    for (const key of words.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + records[code]);
  });
  // Any name may stand as its initial, though a surname seldom does; the order of the parts tells which.
  for (const [word, count] of [...counts])
    if (word.length > 1) counts.set(word[0], (counts.get(word[0]) ?? 0) + SPLIT.initials * count);
  return {
    shares: new Map([...counts].map(([word, count]) => [word, count / total])),
    novel: ([...counts.values()].filter((count) => count === 1).length + 1) / (total + 1),
    lengths: lengths.map((cells) => cells / (codes.length + 1)),
  };
}

const permutations = (items: readonly number[]): number[][] =>
  items.length < 2
    ? [[...items]]
    : items.flatMap((item) =>
        permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
      );

interface Cut {
  chance: number;
  /** Where each part ends, in the order tried. */
  ends: number[];
}

/** Gives the likeliest cut of some words for each order of the parts. */
function cutter(parts: readonly Part[], orders: readonly number[][]): (words: readonly string[]) => Cut[] {
  return (words) => {
    const chances = words.map((word) => {
      const shares = parts.map((part) => part.shares.get(keyOf(word)) ?? 0);
      const mean = shares.reduce((sum, share) => sum + share) / shares.length;
      return parts.map(({ novel }, k) =>
        mean === 0 ? Math.sqrt(novel) : shares[k] / mean + SPLIT.elsewhere,
      );
    });
    const best = (order: readonly number[], place: number, from: number): Cut => {
      if (place === order.length) return { chance: Number(from === words.length), ends: [] };
      const k = order[place];
      let found: Cut = { chance: 0, ends: [] };
      for (let end = from, own = 1; end <= words.length; end++) {
        if (end > from)
          own *= chances[end - 1][k] * (end > from + 1 && words[end - 2].endsWith(",") ? SPLIT.pastComma : 1);
        const rest = best(order, place + 1, end);
        const chance = own * parts[k].lengths[end - from] * rest.chance;
        if (chance > found.chance) found = { chance, ends: [end, ...rest.ends] };
      }
      return found;
    };
    return orders.map((order) => best(order, 0, 0));
  };
}

/** The share of the names that are written in each order, by EM. */
function orderShares(cuts: readonly Cut[][], count: number): number[] {
  let shares = new Array<number>(count).fill(1 / count);
  for (let round = 0; round < SPLIT.rounds; round++) {
    const sums = shares.map(() => SPLIT.leastOrder * (cuts.length + 1));
    for (const ofName of cuts) {
      const total = ofName.reduce((sum, { chance }, o) => sum + chance * shares[o], 0);
      ofName.forEach(({ chance }, o) => (sums[o] += (chance * shares[o]) / total));
    }
    shares = sums.map((sum) => sum / (cuts.length + 1));
  }
  return shares;
}

const split = new WeakMap<Column, { key: string; columns: Column[] }>();

/** A column for each of `like`. The names may be in any order, and need not all be in the same. */
export function splitLike(whole: Column, like: readonly Column[], missing: readonly string[]): Column[] {
  const key = JSON.stringify([like.map(({ name }) => name), missing]);
  const known = split.get(whole);
  if (known?.key === key) return known.columns;
  const orders = permutations([...like.keys()]);
  const cutsOf = cutter(
    like.map((column) => partOf(column, missing)),
    orders,
  );
  const names = valuesOf(whole.dictionary).map((name) => (missing.includes(name) ? "" : name));
  const sample = Array.from(firstByHash(valueHashes(whole.dictionary), SPLIT.learnFrom), (code) =>
    wordsIn(names[code]),
  );
  // A comma tends to turn the order round, as in "Rossi, Anna".
  const hasComma = (words: readonly string[]): number => Number(words.some((word) => word.endsWith(",")));
  const shares = [0, 1].map((comma) =>
    orderShares(sample.filter((words) => hasComma(words) === comma).map(cutsOf), orders.length),
  );
  const builders = like.map(() => new DictionaryBuilder());
  const codes = like.map(() => new Int32Array(names.length));
  names.forEach((name, code) => {
    const words = wordsIn(name);
    const cuts = cutsOf(words);
    const chances = cuts.map(({ chance }, o) => chance * shares[hasComma(words)][o]);
    const chosen = chances.indexOf(Math.max(...chances));
    const { ends } = cuts[chosen];
    orders[chosen].forEach(
      (k, place) =>
        (codes[k][code] = builders[k].add(written(words.slice(ends[place - 1] ?? 0, ends[place])))),
    );
  });
  const columns = like.map(({ name }, k) => ({
    name,
    codes: gather(codes[k], whole.codes),
    dictionary: builders[k].finish(),
  }));
  split.set(whole, { key, columns });
  return columns;
}
