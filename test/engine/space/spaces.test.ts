import fc from "fast-check";
import { expect, test } from "vitest";
import { blockName, largestBlocks } from "../../../src/engine/space/blocks.ts";
import { countPairs } from "../../../src/engine/space/count.ts";
import { columnOf } from "../../../src/engine/columns/dataset.ts";
import { countCodes } from "../../../src/engine/columns/key.ts";
import { fingerprintsOf } from "../../../src/engine/space/fingerprint.ts";
import type { BlockLayout } from "../../../src/engine/space/layout.ts";
import type { SimHashSettings, Space } from "../../../src/engine/space/method.ts";
import { formatPasses, parsePasses } from "../../../src/engine/space/pass-text.ts";
import { SCAN_BOUND } from "../../../src/engine/space/simhash.ts";
import { visitAll, visitTile } from "../../../src/engine/space/visit.ts";
import { singleThread } from "../../../src/engine/worker-pool.ts";
import {
  allPairs,
  type Files,
  filesOf,
  isMissing,
  lay,
  linkageOf,
  NAMES,
  pairNames,
  pairsOf,
  threeThreads,
} from "./linkages.ts";

// U+FF21 sorts before U+1F600 by code point, and after it by UTF-16 unit.
const FILES = filesOf(fc.constantFrom("a", "ab", "B", "é", "\uff21", "\u{1f600}"), 25);
const KEYS = fc.shuffledSubarray(NAMES, { minLength: 1, maxLength: 2 });

const valuesAt = (record: string[], key: string[]) => key.map((name) => record[NAMES.indexOf(name)]);
const hasKey = (record: string[], key: string[]) => !valuesAt(record, key).some(isMissing);
const equalOn = (x: string[], y: string[], key: string[]) =>
  hasKey(x, key) && valuesAt(x, key).join() === valuesAt(y, key).join();
const byBytes = (x: string, y: string) => Buffer.compare(Buffer.from(x), Buffer.from(y));

function keyless({ a, b = a }: Files, ...keys: string[][]) {
  const count = (rows: string[][]) => rows.filter((row) => !keys.some((key) => hasKey(row, key))).length;
  return { a: count(a), b: count(b) };
}

async function expectPairs({ layout }: Space, expected: { a: number; b: number }[]) {
  expect(pairNames(pairsOf(layout))).toEqual(pairNames(expected));
  const tiled: { a: number; b: number }[] = [];
  const pair = (a: number, b: number) => tiled.push({ a, b });
  visitAll(layout, { pair, tile: (tile) => visitTile(tile, pair) });
  expect(pairNames(tiled)).toEqual(pairNames(expected));
  expect(await countPairs(layout, threeThreads)).toEqual({ pairs: expected.length, exact: true });
}

type Entry = { record: string[]; row: number; side: number };

/** Sorts each block's records, and pairs each with those after it for as long as `near` holds. */
function neighbours(
  files: Files,
  blockKey: string[],
  key: string[],
  order: (record: string[]) => string,
  near: (x: string[], y: string[], gap: number) => boolean,
) {
  const entries = [files.a, files.b ?? []]
    .flatMap((rows, side) => rows.map((record, row): Entry => ({ record, row, side })))
    .filter(({ record }) => hasKey(record, [...blockKey, ...key]))
    .sort((x, y) => byBytes(order(x.record), order(y.record)) || x.row - y.row || x.side - y.side);
  return entries.flatMap((x, i) => {
    const later = entries.slice(i + 1).filter((y) => equalOn(x.record, y.record, blockKey));
    const end = later.findIndex((y, gap) => !near(x.record, y.record, gap + 1));
    return later
      .slice(0, end < 0 ? undefined : end)
      .filter((y) => !files.b || x.side !== y.side)
      .map((y) => [x, y].sort((p, q) => p.side - q.side || p.row - q.row))
      .map(([first, second]) => ({ a: first.row, b: second.row }));
  });
}

test("Cross Product has every pair", async () => {
  const holds = async (files: Files) => expectPairs(await lay("Cross Product", files), allPairs(files));
  await fc.assert(fc.asyncProperty(FILES, holds), { seed: 1 });
});

test.each(["Blocking", "Blocking Union"])("%s has the pairs that are equal on the key", async (method) => {
  const property = fc.asyncProperty(FILES, KEYS, async (files, blockKey) => {
    const space = await lay(method, files, { blockKey });
    const expected = allPairs(files).filter(({ first, second }) => equalOn(first, second, blockKey));
    await expectPairs(space, expected);
    expect(space.keyless).toEqual(keyless(files, blockKey));
    const blocks = new Set(
      expected.map(({ first }) => (method === "Blocking" ? valuesAt(first, blockKey).join() : "")),
    );
    expect(new Set(pairsOf(space.layout).map(({ group }) => group)).size).toBe(blocks.size);
  });
  await fc.assert(property, { seed: 1 });
});

test("Multi-pass Blocking has each pair of any pass once", async () => {
  const property = fc.asyncProperty(
    FILES,
    fc.array(KEYS, { minLength: 1, maxLength: 3 }),
    async (files, keys) => {
      const passes = keys.map((key) => key.map((variable) => ({ variable })));
      const space = await lay("Multi-pass Blocking", files, { passes });
      await expectPairs(
        space,
        allPairs(files).filter(({ first, second }) => keys.some((key) => equalOn(first, second, key))),
      );
      expect(space.keyless).toEqual(keyless(files, ...keys));
    },
  );
  await fc.assert(property, { seed: 1 });
});

test.each([
  ["Prefix2[x]", ["0-2", "3-4", "3-5", "4-5"]],
  ["Soundex[x]", ["0-1", "3-5"]],
])("a pass on %s", async (text, expected) => {
  const a = ["Robert", "Rüpert", "Rossi", "𠮷田一", "𠮷田二", "𠮷田一", "NA", "NAB"].map((x) => [x, "", ""]);
  const { layout } = await lay("Multi-pass Blocking", { a }, { passes: parsePasses(text, NAMES) });
  expect(pairNames(pairsOf(layout))).toEqual(expected);
});

test("passes are read in any case, and wrong ones refused", () => {
  expect(formatPasses(parsePasses(" X , prefix 3[y];soundex[ z ];", NAMES))).toBe("x,Prefix3[y]; Soundex[z]");
  expect(() => parsePasses(" ; ", NAMES)).toThrow(/at least one pass/);
  expect(() => parsePasses("Prefix0[x]", NAMES)).toThrow(/keeps no character/);
  expect(() => parsePasses("x,w", NAMES)).toThrow(/Unknown variable "w"/);
});

test.each([
  ["Sorted Neighborhood", []],
  ["Nested Blocking", ["z"]],
])("%s has the pairs less than a window apart", async (method, blockKey) => {
  const property = fc.asyncProperty(
    FILES,
    KEYS,
    fc.integer({ min: 2, max: 9 }),
    async (files, sortKey, window) => {
      const space = await lay(method, files, { blockKey, sortKey, window });
      const order = (record: string[]) => valuesAt(record, sortKey).join("\0");
      await expectPairs(
        space,
        neighbours(files, blockKey, sortKey, order, (_x, _y, gap) => gap < window),
      );
      expect(space.keyless).toEqual(keyless(files, [...blockKey, ...sortKey]));
    },
  );
  await fc.assert(property, { seed: 1 });
});

/** Guide section 9.3.5 on strings of bits. */
async function plainSimHash(files: Files, blockKey: string[], key: string[], settings: SimHashSettings) {
  const textOf = (record: string[]) => valuesAt(record, key).join("");
  const texts = [...files.a, ...(files.b ?? [])].filter((record) => hasKey(record, key)).map(textOf);
  const { codes, dictionary } = columnOf("", texts);
  const words = [
    ...(await fingerprintsOf(dictionary, countCodes(codes, dictionary.size), settings, singleThread)),
  ];
  const bits = words.map((word) => (word >>> 0).toString(2).padStart(32, "0"));
  const prints = new Map(texts.map((text, i) => [text, bits.slice(4 * codes[i], 4 * codes[i] + 4).join("")]));
  const printOf = (record: string[]) => prints.get(textOf(record))!;
  const distance = (x: string, y: string) => [...x].filter((bit, i) => bit !== y[i]).length;
  const pairs = [(text: string) => text, (text: string) => [...text].reverse().join("")].flatMap((turn) => {
    const scan = (order: (record: string[]) => string, most: number) =>
      neighbours(
        files,
        blockKey,
        key,
        order,
        (x, y, gap) => gap <= SCAN_BOUND && distance(printOf(x), printOf(y)) <= most,
      );
    const rotated = Array.from({ length: settings.rotations }, (_, i) => {
      const shift = (128 * i) / settings.rotations;
      return scan(
        (record) =>
          turn(printOf(record))
            .repeat(2)
            .slice(shift, shift + 128),
        settings.threshold,
      );
    });
    return [...rotated.flat(), ...scan((record) => turn(textOf(record)), 0.75 * settings.threshold)];
  });
  return [...new Map(pairs.map((pair) => [`${pair.a}-${pair.b}`, pair])).values()];
}

test.each([
  ["SimHash", []],
  ["Blocked SimHash", ["z"]],
])("%s has the pairs of its sorted lists", async (method, blockKey) => {
  const settings = fc.record({
    gramSize: fc.constantFrom(2, 3, 4),
    threshold: fc.constantFrom(30, 45, 50),
    rotations: fc.constantFrom(2, 4, 8),
    weights: fc.constantFrom("linear", "tf-idf"),
  });
  const files = filesOf(
    fc.constantFrom("a", "anna", "hanna", "annah", "maria", "marianna", "mari\u{1f600}"),
    20,
  );
  const property = fc.asyncProperty(files, KEYS, settings, async (files, sortKey, simHash) => {
    const space = await lay(method, files, { blockKey, sortKey, simHash });
    await expectPairs(space, await plainSimHash(files, blockKey, sortKey, simHash));
    expect(space.keyless).toEqual(keyless(files, [...blockKey, ...sortKey]));
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test("SimHash scans no further than its bound among equal keys", async () => {
  const simHash = { gramSize: 2, threshold: 45, rotations: 2, weights: "linear" } as const;
  const { layout } = await lay(
    "SimHash",
    { a: Array(300).fill(["anna", "", ""]) },
    { sortKey: ["x"], simHash },
  );
  expect(pairsOf(layout)).toHaveLength(200 * 100 + (99 * 100) / 2);
});

test("External counts a repeated pair once", async () => {
  const pairs = { a: Int32Array.of(2, 0, 2, 0), b: Int32Array.of(1, 1, 1, 0) };
  const rows = Array(3).fill(["", "", ""]);
  const { layout } = await lay("External", { a: rows, b: rows }, { pairs });
  expect(pairNames(pairsOf(layout))).toEqual(["0-0", "0-1", "2-1"]);
});

test("records with no blocking key form no pair, and are counted", async () => {
  const a = ["1", "1", "", "", "2", "01"].map((x) => [x, "", ""]);
  const { layout, keyless } = await lay("Blocking", { a }, { blockKey: ["x"] });
  expect(pairNames(pairsOf(layout))).toEqual(["0-1"]);
  expect(keyless.a).toBe(2);
});

test("a window that crosses the edge between parts loses no pair", async () => {
  const a = Array.from({ length: 40_000 }, (_, row) => [String(row % 977), "", ""]);
  const { layout } = await lay("Sorted Neighborhood", { a }, { sortKey: ["x"], window: 4 });
  expect((await countPairs(layout, threeThreads)).pairs).toBe(39_999 + 39_998 + 39_997);
});

test("one key value on 90% of the records is counted past 2^32 and named, without walking the pairs", async () => {
  const a = Array.from({ length: 100_000 }, (_, row) => [row % 10 ? "a|b" : "c", "k", ""]);
  const layout = (await lay("Blocking", { a, b: a }, { blockKey: ["x", "y"] })).layout as BlockLayout;
  expect(await countPairs(layout, singleThread)).toEqual({ pairs: 8_200_000_000, exact: true });
  const [largest] = largestBlocks(layout.passes[0], false, 1);
  expect(largest).toMatchObject({ inA: 90_000, inB: 90_000, pairs: 8_100_000_000 });
  const linkage = linkageOf({ a });
  expect(blockName([linkage.variable("x"), linkage.variable("y")], largest.row)).toBe("a\\|b|k");
});
