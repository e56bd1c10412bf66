import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { editDistance } from "../../../src/engine/compare/edit-distance.ts";
import { codePoints } from "../../../src/engine/compare/letters.ts";
import { codePointsOf } from "../../../src/engine/compare/tokens.ts";
import { WordSearch } from "../../../src/engine/compare/word-search.ts";
import { featureOf } from "../../../src/engine/graded/columns/features.ts";
import type { Role } from "../../../src/engine/graded/columns/gradings.ts";
import { Comparator } from "../../../src/engine/graded/levels/comparator.ts";
import { type Cutoffs, LEVEL_NAMES } from "../../../src/engine/graded/levels/levels.ts";
import { CONTAINMENT } from "../../../src/engine/graded/levels/measures.ts";
import { distancesOf, variableOf } from "./support.ts";

test("the search for a word gives the fewest edits to any stretch of a text, spaces apart", () => {
  const string = (letters: string, maxLength: number) =>
    fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength, size: "max" });
  fc.assert(
    fc.property(string("abc王", 32), string("abc王 ", 40), (word, middle) => {
      const text = `x${middle}x`;
      const { a, b, dictionary } = variableOf([word], [text]);
      const letters = codePointsOf(dictionary);
      const points = codePoints(text.replaceAll(" ", ""));
      const stretches = points.flatMap((_, from) => points.map((_, to) => points.slice(from, to + 1)));
      expect(new WordSearch(letters).edits(letters.offsets[a[0]], word.length, b[0])).toBe(
        Math.min(...stretches.map((stretch) => editDistance(codePoints(word), stretch))),
      );
    }),
    { seed: 4, numRuns: 150 },
  );
});

test("containment is the weight of the shared grams over that of the lighter text", () => {
  const outside = (x: string, y: string) => {
    const feature = featureOf(variableOf([x], [y]), "text");
    return distancesOf(feature, feature.values.a[0], feature.values.b[0])[CONTAINMENT];
  };
  // Of 2 values and one more for those unseen, both have ^ab and abc, and the first alone has bc$.
  const [shared, own] = [Math.log(1 + 3 / 2) ** 2, Math.log(1 + 3) ** 2];
  expect(outside("abc", "abcdefg")).toBeCloseTo(own / (2 * shared + own), 6);
  expect(outside("acme tools", "acme tools and acme tools")).toBe(0);
});

describe("texts", () => {
  // Any shared gram gives 1 in 100. A model that was stored with no measure of containment has the first alone.
  const EARLIER: Cutoffs = { "3-gram cosine": [0, 0, 0, 0, 0, 1, 1, 1, 1] };
  const CUTOFFS: Cutoffs = { ...EARLIER, [CONTAINMENT]: [0, 0, 0, 0, 0, 0, 0, 0, 0.5] };
  const COMMON = ["University of Leeds", "University of Milan", "Canon ink black", "Canon ink red"];

  function graded(x: string, y: string, role: Role, cutoffs: Cutoffs, others = COMMON) {
    const feature = { ...featureOf(variableOf([x, ...others], [y]), "text"), role };
    const into = { levels: new Uint8Array(1), adjustments: new Float64Array(1), words: new Float64Array(1) };
    new Comparator([feature], [cutoffs]).compare({ a: Int32Array.of(0), b: Int32Array.of(0) }, [into]);
    return { level: LEVEL_NAMES[into.levels[0]], words: into.words[0] };
  }

  test.each([
    ["University of Trento", "University of Texas", "conflict"],
    ["University of Trento", "University of Trenta", "alike"],
    ["University of Trento", "Trento Univ", "alike"],
    ["University of New Castle", "University of Newcastle", "alike"],
    ["Canon ink CLI8PM", "Canon ink CLI8PC", "conflict"],
    ["Canon ink CLI8PM", "Canon inks CLI-8PM", "alike"],
  ])("as titles, %s and %s are at the level %s", (x, y, ladder) => {
    expect(graded(x, y, "title", CUTOFFS).level).toBe(`${ladder}, 1 in 100`);
    expect(graded(x, y, "title", EARLIER).level).toBe("alike, 1 in 100");
    expect(graded(x, y, "other", CUTOFFS).level).toBe("alike, 1 in 100");
  });

  test("with no spaces are one word, in which one syllable in three may differ", () => {
    expect(graded("小野田", "小野由", "title", CUTOFFS, []).level).toBe("alike, 1 in 100");
    expect(graded("小野田建設", "小野土木組", "title", CUTOFFS, []).level).toBe("conflict, 1 in 100");
  });

  test.each([
    ["12A Bay Road", "12B Bay Road", "one number differs"],
    ["12A Bay Road", "12 Bay Road", "alike, 1 in 100"],
    ["12A Bay Road", "12 A Bay Rd", "alike, 1 in 100"],
  ])("%s against %s is %s", (x, y, level) => {
    expect(graded(x, y, "other", CUTOFFS).level).toBe(level);
    expect(graded(x, y, "other", EARLIER).level).toBe("alike, 1 in 100");
  });

  test("that conflict gain nothing from the words they share", () => {
    const wordsBy = (cutoffs: Cutoffs) =>
      graded("Zoom lens 18 55", "Zoom lens 70 200", "other", cutoffs).words;
    expect(wordsBy(CUTOFFS)).toBe(0);
    // Two words are shared, each in 2 of 6 values and one more for those unseen. Four are not.
    expect(wordsBy(EARLIER)).toBeCloseTo(2 * Math.log2(0.6 / (2 / 7) + 0.4) + 2 * Math.log2(0.4), 5);
  });
});
