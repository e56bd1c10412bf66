import fc from "fast-check";
import { expect, test } from "vitest";
import { WordSorter } from "../../../src/engine/columns/word-sorter.ts";

// The sizes take each of the three ways of sorting; the masks leave none, some or all of the digits to vary.
test.each([0, 1, 40, 41, 2047, 2048, 5000])("a range of %i words is sorted as unsigned numbers", (size) => {
  const random = fc.sample(fc.noBias(fc.integer()), { seed: 1, numRuns: size + 6 });
  for (const mask of [0, 0xf, 0xff00_00ff, 0x8000_7800, 0xffff_ffff]) {
    const items = random.map((word, item) => ({ word: (word & mask) >>> 0, item }));
    const words = Int32Array.from(items, ({ word }) => word);
    const order = Int32Array.from(items, ({ item }) => item);
    new WordSorter(words, order).sort(3, 3 + size);
    const range = items.slice(3, 3 + size).sort((x, y) => x.word - y.word);
    const expected = items.toSpliced(3, size, ...range);
    expect([...order]).toEqual(expected.map(({ item }) => item));
    expect([...Uint32Array.from(words)]).toEqual(expected.map(({ word }) => word));
  }
});
