import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { codePointsOf } from "../../../src/engine/compare/tokens.ts";
import { type Feature, featureOf, featuresOf } from "../../../src/engine/graded/columns/features.ts";
import { checkGradings, type Grading } from "../../../src/engine/graded/columns/gradings.ts";
import type { KindName } from "../../../src/engine/graded/columns/kinds.ts";
import { Comparator } from "../../../src/engine/graded/levels/comparator.ts";
import { ONE_WORD } from "../../../src/engine/graded/levels/conflict.ts";
import { plainJaroWinkler } from "../../../src/engine/compare/jaro-score.ts";
import { codePoints, lettersOf } from "../../../src/engine/compare/letters.ts";
import { Spelling } from "../../../src/engine/compare/spelling.ts";
import { Edits } from "../../../src/engine/compare/edits.ts";
import { type Cutoffs, LEVEL_NAMES } from "../../../src/engine/graded/levels/levels.ts";
import { cutoffsOf, scaleOf } from "../../../src/engine/graded/levels/rarity.ts";
import { distancesOf, linkageOf, variableOf } from "./support.ts";

function levelsOf(features: Feature[], cutoffs: Cutoffs[], a: number, b: number) {
  const graded = features.map(() => ({ levels: new Uint8Array(1), adjustments: new Float64Array(1) }));
  new Comparator(features, cutoffs).compare({ a: Int32Array.of(a), b: Int32Array.of(b) }, graded);
  return graded.map(({ levels }) => LEVEL_NAMES[levels[0]]);
}

/** Optimal string alignment, by the plain recurrence. */
function alignment(x: string[], y: string[]) {
  const d = Array.from({ length: x.length + 1 }, (_, i) =>
    Array.from({ length: y.length + 1 }, (_, j) => i + j),
  );
  for (let i = 1; i <= x.length; i++) {
    for (let j = 1; j <= y.length; j++) {
      d[i][j] = Math.min(d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + Number(x[i - 1] !== y[j - 1]));
      if (i > 1 && j > 1 && x[i - 1] === y[j - 2] && x[i - 2] === y[j - 1])
        d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
    }
  }
  return d[x.length][y.length];
}

test("bit-parallel edits equal the plain recurrence, up to a full word", () => {
  const letters = fc.array(fc.constantFrom(..."ab王"), { minLength: 1, maxLength: 32, size: "max" });
  fc.assert(
    fc.property(letters, letters, (x, y) => {
      const { a, b, dictionary } = variableOf([x.join("")], [y.join("")]);
      expect(new Edits(codePointsOf(dictionary)).between(a[0], b[0])).toBe(alignment(x, y));
    }),
    { seed: 8, numRuns: 400 },
  );
});

test("the kernel gives the plain edits, exchanges and Jaro-Winkler, at the edges of its vectors", () => {
  const letter = fc.constantFrom(..."abc王");
  const word = fc
    .constantFrom(1, 2, 3, 7, 15, 16, 17, 31, 32)
    .chain((n) => fc.array(letter, { minLength: n, maxLength: n }));
  const exchange = (x: string[], at: number) => x.toSpliced(at, 2, ...x.slice(at, at + 2).reverse());
  fc.assert(
    fc.property(word, word, fc.nat(), letter, (x, other, at, wrong) => {
      for (const y of [other, exchange(x, at % x.length), x.with(at % x.length, wrong)]) {
        const { a, b, dictionary } = variableOf([x.join("")], [y.join("")]);
        const [edits, longer, scores] = [0, 1, 2].map(() => new Float64Array(1));
        new Spelling(lettersOf(dictionary)).compare(a, b, { edits, longer, scores });
        expect(scores[0]).toBe(plainJaroWinkler(codePoints(x.join("")), codePoints(y.join(""))));
        expect(Math.abs(edits[0])).toBe(alignment(x, y));
        expect(edits[0] < 0).toBe(
          x.join() !== y.join() && x.some((_, i) => exchange(x, i).join() === y.join()),
        );
      }
    }),
    { seed: 9, numRuns: 300 },
  );
});

test("values of a dictionary too large for the kernel to hold are compared as those of a small one", () => {
  const xs = ["martha", "dixon", "a".repeat(32), "a".repeat(33), "b".repeat(90)];
  const ys = ["marhta", "dicksonx", "a".repeat(31) + "c", "a".repeat(31), "b".repeat(89)];
  const { a, b, dictionary } = variableOf([...xs, "z".repeat(9_000_000)], ys);
  const [edits, longer, scores] = [0, 1, 2].map(() => new Float64Array(xs.length));
  new Spelling(lettersOf(dictionary)).compare(a.subarray(0, xs.length), b, { edits, longer, scores });
  expect([...edits]).toEqual([-1, 4, 1, 2, 1]);
  expect([...longer]).toEqual([6, 8, 32, 33, 90]);
  expect([...scores]).toEqual(
    xs.map((x, i) => (i < 3 ? plainJaroWinkler(codePoints(x), codePoints(ys[i])) : NaN)),
  );
});

describe("measures", () => {
  function measured(kind: KindName, x: string, y: string, others: string[] = []) {
    const feature = featureOf(variableOf([x, ...others], [y]), kind);
    return distancesOf(feature, feature.values.a[0], feature.values.b[0]);
  }

  test.each([
    ["name", "Martha", "Marhta", { edits: 0.9, "edits per character": 0.15 }],
    ["name", "Anna", "Hugo", { edits: NaN, "edits per character": 1 }],
    ["date", "1990-03-11", "1990-11-03", { edits: 0.9, difference: 237 }],
    ["date", "2024-02-28", "2024-03-06", { difference: 7 }],
    ["amount", "1,000.00", "600", { difference: 400, "relative difference": 0.25 }],
    ["phone", "+44 7123 456789", "07123456780", { edits: 1 }],
  ] as const)("%s: %s against %s", (kind, x, y, expected) => {
    expect(measured(kind, x, y)).toMatchObject(expected);
  });

  test("each word is evidence by its own frequency", () => {
    // Of 4 values and one more for those unseen, "acme" is in 2 and "ltd" in 4. Two words are not shared.
    const ratio = (0.6 / (2 / 5) + 0.4) * (0.6 / (4 / 5) + 0.4) * 0.4;
    const distances = measured("text", "acme tools ltd", "ltd acme works", ["bolt ltd", "cole ltd"]);
    expect(distances["chance of the words"]).toBeCloseTo(1 / ratio, 6);
  });
});

describe("rarity", () => {
  test("a cutoff leaves below it no more pairs than its rarity allows", () => {
    // Of 300 distances, 1 may lie below the cutoff of 1 in 300, 3 below that of 1 in 100, and so on.
    const distances = Float64Array.from({ length: 300 }, (_, i) => 300 - i);
    expect(cutoffsOf(distances)).toEqual([0, 0, 0, 0, 2, 4, 11, 31, 101]);
  });

  test("a distance that many pairs tie on is not rare, and one that few pairs have at all is", () => {
    const distances = Float64Array.from({ length: 30 }, (_, i) => (i < 5 ? 1 : NaN));
    expect(cutoffsOf(distances).slice(-3)).toEqual([1, 1, 1e300]);
  });

  test("few values are measured on all their pairs, so the shares are exact", () => {
    // Of the 90 ordered pairs of ten evenly spaced numbers, 18 are neighbours: under 1 in 3, but over 1 in 10.
    const feature = featureOf(variableOf(Array.from({ length: 10 }, (_, i) => String(111 * i))), "amount");
    expect(scaleOf(feature).cutoffs.difference.slice(-2)).toEqual([111, 222]);
  });

  test("the same gap is rarer among values that are spread more widely", () => {
    const levelAmong = (count: number) => {
      const numbers = Array.from({ length: count }, (_, i) => String(100_000 + 37 * i));
      const feature = featureOf(variableOf(numbers), "amount");
      return levelsOf([feature], [scaleOf(feature).cutoffs], 0, 1)[0];
    };
    // Neighbours are 2 in `count` of the unequal pairs.
    expect([levelAmong(100), levelAmong(1000)]).toEqual(["close, 1 in 30", "close, 1 in 300"]);
  });
});

describe("levels", () => {
  // For 1 in 30,000, 10,000, 3,000, 1,000, 300, 100, 30, 10 and 3.
  const CUTOFFS: Cutoffs = {
    edits: [0, 0, 1, 2, 2, 3, 3, 3, 3],
    "3-gram cosine": [0, 0, 0, 0, 0, 0.9, 0.9, 0.9, 0.9],
    difference: [0, 0, 0, 0, 4, 11, 31, 91, 365],
  };

  function levels(gradings: Grading[], a: string[], b: string[], cutoffs = CUTOFFS) {
    const names = gradings.map(({ variable }) => variable);
    const features = featuresOf(linkageOf(names, [a], [b]), checkGradings(gradings, names));
    return levelsOf(
      features,
      features.map(() => cutoffs),
      0,
      0,
    );
  }

  test.each([
    ["name", "José", "JOSE", "exact"],
    ["name", "", "Anna", "missing"],
    ["name", "Martha", "Marhta", "alike, 1 in 3,000"],
    ["name", "Martha", "Marta", "alike, 1 in 1,000"],
    ["name", "Martha", "Berta", "different"],
    ["code", "LS8 7LR", "ls87lr", "exact"],
    ["date", "2023-12-31", "2024-01-02", "close, 1 in 300"],
    ["date", "1990-03-25", "1930-03-25", "alike, 1 in 1,000"],
    ["date", "1990-03-25", "1967-08-14", "different"],
    ["text", "Acme Tools Ltd.", "TOOLS, ACME LTD", "alike, 1 in 100"],
    ["text", "3 Bay Road flat 101", "3 Bay Road flat 102", "one number differs"],
    ["text", "3 Bay Road flat 101", "3 Bay Road", "alike, 1 in 100"],
    ["text", "102 Bay Road flat 101", "102 Bay Road flat 102", "one number differs"],
    ["text", "John Ward Jr", "John Ward Sr", "one number differs"],
    ["text", "Lens 18 55 black", "Lens 70 200 black", "conflict, 1 in 100"],
  ])("%s: %s against %s is %s", (kind, a, b, level) => {
    expect(levels([{ variable: "x", kind }], [a], [b])).toEqual([level]);
  });

  test.each([
    ["Robert Dacubraley", "different"],
    ["Dacubraley", "different"],
    ["Dacubraley James", "alike, 1 in 100"],
    ["J Dacubraley", "alike, 1 in 100"],
    ["Jamse Dacubraley", "alike, 1 in 3,000"],
  ])("the full name James Dacubraley against %s is %s", (other, level) => {
    expect(
      levels([{ variable: "x", kind: "text", role: "full name" }], ["James Dacubraley"], [other]),
    ).toEqual([level]);
  });

  describe("the words of two full names", () => {
    const FULL_NAME: Grading[] = [{ variable: "x", kind: "text", role: "full name" }];
    // By hand: Clara and Claire have a Jaro of (4/5 + 4/6 + 1) / 3, and with their prefix of three are 0.124 apart.
    const levelOf = (other: string, misspelt?: number) => {
      const ofWords: Cutoffs = misspelt ? { [ONE_WORD]: Array(9).fill(0).fill(misspelt, 5) } : {};
      return levels(FULL_NAME, ["Clara Aquendo"], [other], { ...CUTOFFS, ...ofWords })[0];
    };

    test("may be as far apart as one random pair of words in 100, if none is shared", () => {
      expect(levelOf("Claire Oquendo", 0.13)).toBe("alike, 1 in 100");
      expect(levelOf("Claire Oquendo", 0.12)).toBe("different");
    });

    test("may not where one is shared, as between sisters", () => {
      expect(levelOf("Claire Aquendo", 0.13)).toBe("different");
    });

    test("may not under a stored model that has no cutoff for words", () => {
      expect(levelOf("Claire Oquendo")).toBe("different");
    });
  });

  const swappable = [
    { variable: "x", kind: "name", swap: "y" },
    { variable: "y", kind: "name" },
  ];

  test("a swap is found also with a typing error", () => {
    expect(levels(swappable, ["Daniel", "Noble"], ["Noblke", "Daniel"])).toEqual(["swapped", "swapped"]);
  });

  test("one name in the other column is no swap when the other name differs", () => {
    expect(levels(swappable, ["Thomas", "Quigg"], ["Bruno", "Thomas"])).toEqual(["different", "different"]);
  });
});
