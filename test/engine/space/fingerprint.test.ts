import { expect, test } from "vitest";
import { columnOf } from "../../../src/engine/columns/dataset.ts";
import { fingerprintsOf, shingleWord } from "../../../src/engine/space/fingerprint.ts";
import { DEFAULT_SIMHASH } from "../../../src/engine/space/simhash.ts";
import { singleThread } from "../../../src/engine/worker-pool.ts";

/** The plain definition, which the first test holds to published values and the second holds the product to. */
function shinglesOf(text: string, size: number) {
  const points = [...text].map((character) => character.codePointAt(0)!);
  return Array.from({ length: Math.max(1, points.length - size + 1) }, (_, start) =>
    points
      .slice(start, start + size)
      .reduce((hash, point) => Math.imul(hash ^ point, 0x01000193), 0x811c9dc5 | 0),
  );
}

test("shingles are FNV-1a hashes of runs of code points", () => {
  // The test vectors of Fowler, Noll and Vo for "a" and "foobar".
  expect(shinglesOf("a", 3)).toEqual([0xe40c292c | 0]);
  expect(shinglesOf("foobar!", 6)[0]).toBe(0xbf9cf968 | 0);
  expect(shinglesOf("a\u{1f600}b", 2)).toHaveLength(2);
});

test.each(["linear", "tf-idf"] as const)(
  "a bit is the vote of the shingles, with %s weights",
  async (weights) => {
    const texts = ["banana", "bandana", "x", "Иванов"];
    const records = [5, 1, 2, 1];
    const having = (shingle: number) =>
      records.reduce((sum, count, i) => sum + (shinglesOf(texts[i], 2).includes(shingle) ? count : 0), 0);
    const weight = (shingle: number) =>
      weights === "linear" ? 1 : Math.round(64 * Math.log(1 + 9 / having(shingle)));
    const vote = (text: string, word: number, bit: number) =>
      shinglesOf(text, 2).reduce(
        (sum, s) => sum + ((shingleWord(s, word) >>> bit) & 1 ? 1 : -1) * weight(s),
        0,
      );
    const expected = texts.flatMap((text) =>
      [0, 1, 2, 3].map((word) =>
        [...Array(32).keys()].reduce((bits, bit) => bits | (Number(vote(text, word, bit) > 0) << bit), 0),
      ),
    );
    const { dictionary } = columnOf("", texts);
    const settings = { ...DEFAULT_SIMHASH, weights };
    expect([...(await fingerprintsOf(dictionary, Int32Array.from(records), settings, singleThread))]).toEqual(
      expected,
    );
  },
);
