import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkCondition, formatCondition } from "../../../src/engine/compare/condition.ts";
import { COMPARISONS } from "../../../src/engine/compare/registry.ts";
import { similarity } from "../../../src/index.ts";
import { hasShared, shared } from "../../support/shared.ts";

test.skipIf(!hasShared)("gives every score of Istat's own classes", () => {
  const lines = readFileSync(shared("reference", "similarities.tsv"), "utf8").split("\n").filter(Boolean);
  const [header, ...rows] = lines.map((line) => line.split("\t"));
  expect(rows).toHaveLength(1200);
  const wrong = rows.flatMap(([a, b, ...scores]) =>
    scores
      .map((score, i) => ({ metric: header[i + 2], a, b, score, found: similarity(header[i + 2], a, b) }))
      .filter(({ score, found }) => score !== "" && !(Math.abs(found - Number(score)) <= 1e-5)),
  );
  expect(wrong).toEqual([]);
});

test.each([
  ["Equality", "00123", "123", 0],
  ["Equality", " Mu\u0308ller ", "Müller", 1],
  ["Equality", "anna", "Anna", 0],
  ["Jaro", "AB", "BA", (1 + 1 + 1 / 2) / 3],
  ["JaroWinkler", "ABCDEFGH", "ABCDEFGX", 11 / 12 + 0.6 / 12],
  ["Levenshtein", "a\u{1f600}", "a\u{1f601}", 1 / 2],
  ["3Grams", "AB", "AC", 1 / 4],
  ["3Grams", "A", "B", 0],
  ["3Grams", "AAAA", "AAA", 10 / 11],
  ["Inclusion3Grams", "AB", "AC", 1 / 4],
  ["Inclusion3Grams", "AAAA", "AAABB", 4 / 6],
  ["Dice", "via  via roma", "roma via nuova", 4 / 5],
  ["Soundex", "Émile", "Emil", 1],
  ["Soundex", "Иванов", "Петров", 0],
  ["Soundex", "王", "王", 1],
  ["NumericComparison", "1,5", "3", 1 / 2],
  ["NumericComparison", "-2", "-8", 1 / 4],
  ["NumericComparison", "-2", "2", 0],
  ["NumericComparison", "0", "-0.0", 1],
  ["NumericComparison", "0x10", "16", 0],
  ["NumericComparison", "ten", "ten", 0],
])("%s of %j and %j", (metric, a, b, expected) => {
  expect(similarity(metric, a, b)).toBeCloseTo(expected, 12);
});

test.each([
  ["1980", "1982", 2, 1],
  ["1980", "1983", 2, 0],
  ["-1", "+1", 2, 1],
  ["1.5", "1.5", 2, 0],
  ["9007199254740993", "9007199254740992", 0, 0],
])("WindowEquality of %s and %s within %i", (a, b, window, expected) => {
  expect(similarity("WindowEquality", a, b, window)).toBe(expected);
});

test.each(COMPARISONS)("under $name, missing never agrees", ({ name }) => {
  for (const value of ["", " ", "NA", "\\N"]) {
    expect([similarity(name, value, value), similarity(name, "1", value)]).toEqual([0, 0]);
  }
});

test("a condition takes its proper names, or is refused", () => {
  const check = (metric: string, threshold: number) =>
    formatCondition(checkCondition({ variable: "name", metric, threshold }, ["NAME"]));
  expect(check("jaro-winkler", 0.9)).toBe("JaroWinkler[NAME]>=0.9");
  expect(check("windowequality", 2)).toBe("WindowEquality[NAME]<=2");
  expect(() => check("Jaro", NaN)).toThrow(/from 0 to 1/);
  expect(() => check("WindowEquality", 0.5)).toThrow(/whole number/);
  expect(() => check("Jarro", 1)).toThrow(/Did you mean Jaro\?/);
});
