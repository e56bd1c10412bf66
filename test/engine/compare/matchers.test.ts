import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { columnOf } from "../../../src/engine/columns/dataset.ts";
import { valuesOf } from "../../../src/engine/columns/dictionary.ts";
import { type Comparison, matcherOf, bulkMatcherOf } from "../../../src/engine/compare/comparison.ts";
import { jaro } from "../../../src/engine/compare/functions/jaro.ts";
import { COMPARISONS } from "../../../src/engine/compare/registry.ts";
import { withoutKernel } from "../../support/kernel.ts";

const ALPHABETS = {
  "repeated grams": "ab",
  "letters that share a class of the screen": "AaBb!# ",
  "letters and spaces": "ABCDEFGHIJKLMNOPQRSTUVWXYZ    ",
  "other scripts": "aéИв王\u{1f600} ",
  "more than 256 symbols": String.fromCodePoint(...Array.from({ length: 900 }, (_, i) => 0x4e00 + i)),
  numbers: "0011123456789-,",
};

/** A value, and others a few edits away from it, so that scores lie on both sides of any threshold. */
function family(alphabet: string) {
  const letter = fc.noBias(fc.constantFrom(...alphabet));
  const length = fc.oneof(
    fc.integer({ min: 1, max: 12 }),
    fc.constantFrom(15, 16, 17, 29, 30, 31, 32, 33, 34, 64, 253, 255, 256, 300),
  );
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(letter, { maxLength: 2 }));
  const stem = length.chain((n) => fc.array(letter, { minLength: n, maxLength: n }));
  const variants = fc.array(fc.array(edit, { maxLength: 4 }), { minLength: 3, maxLength: 6 });
  return fc.tuple(stem, variants).map(([stem, variants]) =>
    [[], ...variants].map((edits) =>
      edits
        .reduce((text, [at, cut, put]) => text.toSpliced(at % (text.length + 1), cut, ...put), stem)
        .join("")
        .trim(),
    ),
  );
}

function expectPlain(comparison: Comparison, given: string[], settings: number[]) {
  const { dictionary } = columnOf("", given.filter(Boolean));
  const values = valuesOf(dictionary);
  const codes = Int32Array.from(values.keys()).reverse();
  const hits = new Int32Array(codes.length);
  const graded = comparison.setting === "threshold";
  const scoresAt = (window: number) =>
    values.map((a) => values.map((b) => comparison.similarity(a, b, window)));
  const scores = scoresAt(0);
  // Scores that occur make the hardest thresholds.
  for (const setting of graded ? [0, 1, ...settings, ...(scores[0] ?? []).slice(1, 5)] : [0, 3]) {
    const least = (graded ? setting : 1) - 1e-9;
    const expected = (graded ? scores : scoresAt(setting)).map((row) =>
      [...codes].filter((y) => row[y] >= least).join(),
    );
    const matcher = matcherOf(comparison, dictionary, setting);
    expect(values.map((_, x) => codes.filter((y) => matcher.agrees(x, y)).join())).toEqual(expected);
    const bulk = bulkMatcherOf(matcher);
    bulk.load(codes.toReversed(), codes.length >> 1);
    bulk.load(codes, codes.length);
    const scanned = values.map((_, x) =>
      hits
        .slice(0, bulk.scan(x, hits))
        .map((place) => codes[place])
        .join(),
    );
    expect(scanned).toEqual(expected);
    const sifted = values.map((_, x) => {
      const places = Int32Array.from(codes.keys());
      const count = matcher.sift?.(
        codes.map(() => x),
        codes,
        places,
        codes.length,
      );
      return places
        .slice(0, count)
        .map((place) => codes[place])
        .filter((y) => matcher.agrees(x, y))
        .join();
    });
    expect(sifted).toEqual(expected);
  }
}

test("the screen is loaded for these tests", () => {
  expect(matcherOf(jaro, columnOf("", ["a"]).dictionary, 0.8).bulk).toBeDefined();
});

test.each(["with", "without"])("sifting %s the kernel drops missing and unlike values", (path) => {
  if (path === "without") withoutKernel();
  const { dictionary, codes } = columnOf("", ["martha", "marhta", "quick"]);
  const [martha, marhta, quick] = codes;
  const matcher = matcherOf(jaro, dictionary, 0.9);
  expect(matcher.bulk !== undefined).toBe(path === "with");
  const xs = Int32Array.of(-1, martha, martha, martha, -1, quick);
  const ys = Int32Array.of(martha, marhta, -1, quick, -1, quick);
  const places = new Int32Array(6);
  expect([...places.subarray(0, matcher.sift!(xs, ys, places, 6))]).toEqual([1, 5]);
});

describe.each(COMPARISONS)("the matcher and bulk matcher of $name equal its definition", (comparison) => {
  test.each(Object.entries(ALPHABETS))("on %s", (_, alphabet) => {
    const values = fc.array(family(alphabet), { minLength: 1, maxLength: 4 });
    const property = fc.property(values, fc.integer({ min: 1, max: 19 }), (families, twentieths) =>
      expectPlain(comparison, families.flat(), [twentieths / 20]),
    );
    fc.assert(property, { seed: 1, numRuns: 12, endOnFailure: true });
  });

  test("without the kernel", () => {
    withoutKernel();
    const values = fc.oneof(...Object.values(ALPHABETS).map(family));
    const property = fc.property(values, fc.integer({ min: 1, max: 19 }), (family, twentieths) =>
      expectPlain(comparison, family, [twentieths / 20]),
    );
    fc.assert(property, { seed: 1, numRuns: 24, endOnFailure: true });
  });

  test("on runs of one character at the edges of a word and of a byte", () => {
    const lengths = [1, 2, 30, 31, 32, 33, 63, 64, 253, 254, 255, 256, 257];
    expectPlain(
      comparison,
      lengths.flatMap((n) => ["1".repeat(n), "1".repeat(n - 1) + "2"]),
      [0.5, 0.9, 0.99],
    );
  });
});
