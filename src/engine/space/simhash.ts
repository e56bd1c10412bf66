import { concatenate, gather, popcount, sequence } from "../columns/arrays.ts";
import { columnOf } from "../columns/dataset.ts";
import { type Dictionary, ranksOf, valuesOf } from "../columns/dictionary.ts";
import { combineKeys, countCodes, groupRows } from "../columns/key.ts";
import type { Linkage } from "../columns/linkage.ts";
import { itemTask, mapItems, type WorkerPool } from "../worker-pool.ts";
import { keyOf } from "./blocks.ts";
import { entriesByNumber, entryCodes, keylessEntries, sortEntries } from "./entries.ts";
import { fingerprintsOf, permute, WORDS } from "./fingerprint.ts";
import type { SimHashSettings, Space, SpaceMethod } from "./method.ts";
import { distinctPairs, PairCollector, type PairList } from "./pair-list.ts";
import { pairEntries } from "./visit.ts";

export const DEFAULT_SIMHASH: SimHashSettings = {
  gramSize: 2,
  threshold: 45,
  rotations: 2,
  weights: "linear",
};

/** The scan from a record looks at no more than this many records after it. */
export const SCAN_BOUND = 100;

/** One of the 2(r + 1) sorted lists of guide section 9.3.5. */
interface SortedList {
  by: { reversed: boolean; shift: number } | { texts: Dictionary };
  threshold: number;
  /**
   * Marks the one list that pairs records with identical texts. They are adjacent in a list sorted by text,
   * so the first such list finds their pairs, and the other lists skip them.
   */
  first?: boolean;
  prints: Int32Array;
  /** The entries that have a key, in the order that settles ties; then each entry's text and block. */
  order: Int32Array;
  textOf: Int32Array;
  blocks: { codes: Int32Array; size: number };
  countA: number;
  deduplicate: boolean;
}

export const scanListTask = itemTask("scan fingerprints", (list: SortedList, advance): PairList => {
  const { by, prints, textOf, blocks, threshold } = list;
  const ranks = "texts" in by ? ranksOf(by.texts) : printRanks(permute(prints, by.reversed, by.shift));
  const order = sortEntries(list.order, [blocks, { codes: gather(ranks, textOf), size: ranks.length }]);
  const texts = gather(textOf, order);
  const blockAt = gather(blocks.codes, order);
  const found = new PairCollector();
  for (let i = 0; i < order.length; i++) {
    for (let j = i + 1; j <= i + SCAN_BOUND && j < order.length && blockAt[j] === blockAt[i]; j++) {
      if (texts[i] === texts[j] && !list.first) continue;
      let distance = 0;
      for (let w = 0; w < WORDS; w++)
        distance += popcount(prints[WORDS * texts[i] + w] ^ prints[WORDS * texts[j] + w]);
      if (distance > threshold) break;
      pairEntries(list, order[i], order[j], found.pair);
    }
  }
  advance(1);
  return found.finish();
});

/** Each fingerprint's place in ascending order; equal ones share a place. */
function printRanks(prints: Int32Array): Int32Array {
  const count = prints.length / WORDS;
  const compare = (x: number, y: number): number => {
    for (let w = 0; w < WORDS; w++) {
      const difference = (prints[WORDS * x + w] >>> 0) - (prints[WORDS * y + w] >>> 0);
      if (difference !== 0) return difference;
    }
    return 0;
  };
  const bits = Math.max(1, 32 - Math.clz32(count));
  const leading = sequence(count).map((print) => prints[WORDS * print] >>> (32 - bits));
  const { rows, starts } = groupRows(leading, 1 << bits);
  for (let run = 0; run < 1 << bits; run++) {
    if (starts[run + 1] - starts[run] > 1) rows.subarray(starts[run], starts[run + 1]).sort(compare);
  }
  const ranks = new Int32Array(count);
  for (let i = 1; i < count; i++)
    ranks[rows[i]] = compare(rows[i - 1], rows[i]) === 0 ? ranks[rows[i - 1]] : i;
  return ranks;
}

/** The distinct concatenations of the variables' values, and for each entry the code of its concatenation. */
function concatenations(
  linkage: Linkage,
  names: readonly string[],
): { texts: Dictionary; textOf: Int32Array } {
  const variables = names.map((name) => linkage.variable(name));
  const key = combineKeys(variables);
  const keys = entryCodes(key, linkage.deduplicate);
  const parts = variables.map((v) => ({
    values: valuesOf(v.dictionary),
    codes: entryCodes(v, linkage.deduplicate),
  }));
  const texts = new Array<string>(key.size).fill("");
  keys.forEach((code, entry) => {
    if (code >= 0) texts[code] ||= parts.map(({ values, codes }) => values[codes[entry]]).join("");
  });
  const { codes, dictionary } = columnOf("", texts);
  return { texts: dictionary, textOf: gather(codes, keys) };
}

async function simHashSpace(
  linkage: Linkage,
  blockKey: string[],
  hashKey: string[],
  settings: SimHashSettings,
  pool: WorkerPool,
): Promise<Space> {
  const { deduplicate } = linkage;
  const { texts, textOf } = concatenations(linkage, hashKey);
  const key = keyOf(linkage, blockKey);
  const blocks = { codes: entryCodes(key, deduplicate), size: key.size };
  const order = entriesByNumber(linkage).filter((entry) => textOf[entry] >= 0 && blocks.codes[entry] >= 0);
  const values = valuesOf(texts);
  const prints = fingerprintsOf(values, countCodes(textOf, texts.size), settings);
  const common = {
    prints,
    order: concatenate([order]),
    textOf,
    blocks,
    countA: linkage.a.keys.length,
    deduplicate,
  };

  const backwards = values.map((value) => [...value].reverse().join(""));
  const lists: SortedList[] = [texts, columnOf("", backwards).dictionary].map((spelled, index) => ({
    ...common,
    first: index === 0,
    by: { texts: spelled },
    threshold: 0.75 * settings.threshold,
  }));
  for (let rotation = 0; rotation < settings.rotations; rotation++) {
    const shift = Math.floor((32 * WORDS * rotation) / settings.rotations);
    for (const reversed of [false, true])
      lists.push({ ...common, by: { reversed, shift }, threshold: settings.threshold });
  }
  const job = { label: "Searching fingerprints", total: lists.length, large: order.length > 50_000 };
  const found = await mapItems(pool, scanListTask, lists, job);
  const pairs = distinctPairs({
    a: concatenate(found.map(({ a }) => a)),
    b: concatenate(found.map(({ b }) => b)),
  });
  return { layout: { kind: "list", deduplicate, ...pairs }, keyless: keylessEntries(linkage, order) };
}

export const simHash: SpaceMethod<"sortKey" | "simHash"> = {
  name: "SimHash",
  about: "Pairs whose keys have similar fingerprints",
  uses: ["sortKey", "simHash"],
  lay: (linkage, settings, pool) => simHashSpace(linkage, [], settings.sortKey, settings.simHash, pool),
};

export const blockedSimHash: SpaceMethod<"blockKey" | "sortKey" | "simHash"> = {
  name: "Blocked SimHash",
  about: "SimHash inside each block",
  uses: ["blockKey", "sortKey", "simHash"],
  lay: (linkage, settings, pool) =>
    simHashSpace(linkage, settings.blockKey, settings.sortKey, settings.simHash, pool),
};
