import { gather, gatherInto, indexesWhere, popcount } from "../columns/arrays.ts";
import type { Dictionary } from "../columns/dictionary.ts";
import { countCodes } from "../columns/key.ts";
import type { Linkage } from "../columns/linkage.ts";
import { ranksByWords, ranksOf } from "../columns/ranks.ts";
import { itemTask, mapItems, type WorkerPool } from "../worker-pool.ts";
import { keyOf } from "./blocks.ts";
import { entriesByNumber, entryCodes, keylessEntries, sortEntries } from "./entries.ts";
import { fingerprintsOf, permuted, WORDS } from "./fingerprint.ts";
import { mergedPairs } from "./merged-pairs.ts";
import type { SimHashSettings, Space, SpaceMethod } from "./method.ts";
import { PairCollector, type PairList } from "./pair-list.ts";
import { backwards, concatenations } from "./simhash-texts.ts";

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
  by: { reversed: boolean; shift: number } | { texts: Dictionary; backwards: boolean };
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
  const { by, prints, textOf, blocks } = list;
  const ranks =
    "texts" in by
      ? ranksOf(by.backwards ? backwards(by.texts) : by.texts)
      : printRanks(prints, by.reversed, by.shift);
  const byRank = { codes: gather(ranks, textOf), size: ranks.length };
  const order = sortEntries(list.order, blocks.size > 1 ? [blocks, byRank] : [byRank]);
  const found = new PairCollector(4 * order.length);
  for (let from = 0; from < order.length; from += STRIP)
    scanStrip(list, order.subarray(from, from + STRIP + SCAN_BOUND), found);
  advance(1);
  return found.finish();
});

const STRIP = 4096;
/** For each entry of the strip being scanned: its text, its block, and the four words of its fingerprint. */
const [textAt, blockAt, places, ...words] = Array.from(
  { length: 3 + WORDS },
  () => new Int32Array(STRIP + SCAN_BOUND),
);

/** Scans from the first `STRIP` entries of `order`, which goes on for `SCAN_BOUND` more if the list does. */
function scanStrip(list: SortedList, order: Int32Array, found: PairCollector): void {
  const { blocks } = list;
  gatherInto(textAt, list.textOf, order, order.length);
  if (blocks.size > 1) gatherInto(blockAt, blocks.codes, order, order.length);
  else blockAt.fill(0);
  for (let i = 0; i < order.length; i++) places[i] = WORDS * textAt[i];
  words.forEach((word, w) => gatherInto(word, list.prints.subarray(w), places, order.length));
  for (let from = 0, end = Math.min(STRIP, order.length); from < end;)
    from = scanRun(list, order, from, end, found);
}

/** Records with one text follow each other, and their scans stop at one place. Gives the end of their run. */
function scanRun(
  list: SortedList,
  order: Int32Array,
  from: number,
  end: number,
  found: PairCollector,
): number {
  const text = textAt[from];
  const block = blockAt[from];
  let to = from + 1;
  while (to < end && textAt[to] === text && blockAt[to] === block) to++;
  let stop = to;
  for (const last = Math.min(to + SCAN_BOUND, order.length); stop < last && blockAt[stop] === block; stop++)
    if (textAt[stop] !== textAt[stop - 1] && distanceAt(from, stop) > list.threshold) break;
  for (let i = from; i < to; i++) {
    const [first, last] = [list.first ? i + 1 : to, Math.min(stop, i + SCAN_BOUND + 1)];
    if (first < last) pairWith(list, order, i, first, last, found);
  }
  return to;
}

/** Pairs one entry with a range of others. Half of them are of its own file, so a branch would often be mispredicted. */
// prettier-ignore
function pairWith(
  { first, deduplicate, countA }: SortedList, order: Int32Array, i: number, from: number, to: number, found: PairCollector,
): void {
  found.a.reserve(to - from);
  found.b.reserve(to - from);
  const a = found.a.values;
  const b = found.b.values;
  const entry = order[i];
  const skipped = first ? -1 : textAt[i];
  const firstOfB = deduplicate ? 0 : countA;
  let count = found.a.length;
  for (let j = from; j < to; j++) {
    const other = order[j];
    const below = (other - entry) & ((other - entry) >> 31);
    const rowA = (a[count] = entry + below);
    const rowB = (b[count] = other - below - firstOfB);
    count += +(textAt[j] !== skipped) & +(rowA < countA) & +(rowB >= 0);
  }
  found.a.length = found.b.length = count;
}

const [w0, w1, w2, w3] = words;
const distanceAt = (i: number, j: number): number =>
  popcount(w0[i] ^ w0[j]) + popcount(w1[i] ^ w1[j]) + popcount(w2[i] ^ w2[j]) + popcount(w3[i] ^ w3[j]);

const printRanks = (prints: Int32Array, reversed: boolean, shift: number): Int32Array =>
  ranksByWords({
    count: prints.length / WORDS,
    wordAt: permuted(prints, reversed, shift),
    isLast: (_, depth) => depth === WORDS - 1,
  });

async function simHashSpace(
  linkage: Linkage,
  blockKey: string[],
  hashKey: string[],
  settings: SimHashSettings,
  pool: WorkerPool,
): Promise<Space> {
  const { deduplicate } = linkage;
  const { texts, textOf } = await concatenations(linkage, hashKey, pool);
  const key = keyOf(linkage, blockKey);
  const blocks = { codes: entryCodes(key, deduplicate), size: key.size };
  const entries = entriesByNumber(linkage);
  const order = gather(
    entries,
    indexesWhere(entries.length, (i) => (textOf[entries[i]] | blocks.codes[entries[i]]) >= 0),
  );
  const prints = await fingerprintsOf(texts, countCodes(textOf, texts.size), settings, pool);
  const common = {
    prints,
    order,
    textOf,
    blocks,
    countA: linkage.a.keys.length,
    deduplicate,
  };

  const lists: SortedList[] = [false, true].map((backwards) => ({
    ...common,
    first: !backwards,
    by: { texts, backwards },
    threshold: 0.75 * settings.threshold,
  }));
  for (let rotation = 0; rotation < settings.rotations; rotation++) {
    const shift = Math.floor((32 * WORDS * rotation) / settings.rotations);
    for (const reversed of [false, true])
      lists.push({ ...common, by: { reversed, shift }, threshold: settings.threshold });
  }
  const job = { label: "Searching fingerprints", total: lists.length, large: order.length > 50_000 };
  const found = await mapItems(pool, scanListTask, lists, job);
  const pairs = await mergedPairs(found, linkage.a.keys.length, linkage.b.keys.length, pool);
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
