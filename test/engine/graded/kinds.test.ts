import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { datasetOf, DEFAULT_MISSING } from "../../../src/engine/columns/dataset.ts";
import { valueOf } from "../../../src/engine/columns/dictionary.ts";
import { associate, Linkage } from "../../../src/engine/columns/linkage.ts";
import { checkGradings, featuresOf, type Grading } from "../../../src/engine/graded/features.ts";
import { Grader, MISSING } from "../../../src/engine/graded/grader.ts";
import { detectKind } from "../../../src/engine/graded/kinds/detect.ts";
import { findKind } from "../../../src/engine/graded/kinds/registry.ts";
import { inForm, lettersIn, wordsOf } from "../../../src/engine/prepare/forms.ts";
import { keywordsOf } from "../../../src/engine/space/keyword.ts";

const linkageOf = (names: string[], a: string[][], b: string[][]) =>
  new Linkage(datasetOf(names, a), datasetOf(names, b), associate(names, names), DEFAULT_MISSING);
const variableOf = (a: string[], b = a) =>
  linkageOf(
    ["x"],
    a.map((v) => [v]),
    b.map((v) => [v]),
  ).variable("x");
const shown = (variable: ReturnType<typeof variableOf>, side: "a" | "b") =>
  [...variable[side]].map((code) => (code < 0 ? "" : valueOf(variable.dictionary, code)));

function levels(gradings: Grading[], a: string[][], b: string[][]) {
  const names = gradings.map(({ variable }) => variable);
  const grader = new Grader(featuresOf(linkageOf(names, a, b), checkGradings(gradings, names)));
  grader.grade(0, 0);
  return gradings.map(({ kind }, j) =>
    grader.levels[j] === MISSING ? "missing" : findKind(kind).levels[grader.levels[j]][0],
  );
}

describe("standard forms", () => {
  test("folding bytes equals folding text", () => {
    const value = fc.string({ unit: fc.constantFrom(..."aB9 -.'_/é王ßЁ,") });
    fc.assert(
      fc.property(fc.array(value), (values) => {
        expect(shown(inForm(variableOf(values), "letters"), "a")).toEqual(values.map(lettersIn));
        expect(shown(inForm(variableOf(values), "words"), "a")).toEqual(values.map(wordsOf));
      }),
      { seed: 3 },
    );
  });

  test("letters of every script survive", () => {
    expect(["Müller-Lüdenscheidt", "Иванов", "王 伟", "S.p.A."].map(lettersIn)).toEqual([
      "mullerludenscheidt",
      "иванов",
      "王伟",
      "spa",
    ]);
  });

  test("each file's dates are read in its own spelling, the open order by the other file", () => {
    const dates = inForm(variableOf(["1990-03-02", "1985-11-05"], ["03/02/1990", "11/05/1985"]), "date");
    expect(shown(dates, "b")).toEqual(["19900302", "19851105"]);
    expect([...dates.b]).toEqual([...dates.a]);
  });

  test("each file's amounts are read with its own decimal mark", () => {
    const amounts = inForm(variableOf(["1,250.50", "7.00", "$3"], ["1.250,50", "7,0", "3 €"]), "number");
    expect([shown(amounts, "a"), shown(amounts, "b")]).toEqual([
      ["1250.5", "7", "3"],
      ["1250.5", "7", "3"],
    ]);
  });

  test("a keyword is the rarest word that both files have", () => {
    const keys = keywordsOf(variableOf(["acme ltd 123", "bolt ltd"], ["ltd acme", "bolt ltd", "boltt ltd"]));
    expect([shown(keys, "a"), shown(keys, "b")]).toEqual([
      ["acme", "bolt"],
      ["acme", "bolt", "ltd"],
    ]);
  });
});

test.each([
  ["date", (i: number) => `${1 + (i % 28)}.${1 + (i % 12)}.${1900 + (i % 97)}`],
  ["date", (i: number) => String(19500101 + 10000 * (i % 50) + 100 * (i % 11) + (i % 27))],
  ["code", (i: number) => String(10007 + 83 * i)],
  ["code", (i: number) => `AB${i % 90} ${i % 9}XY`],
  ["phone", (i: number) => `+39 06 ${5550000 + 31 * i}`],
  ["amount", (i: number) => (i * 3.17).toFixed(2)],
  ["category", (i: number) => ["single", "married", "widowed"][i % 3]],
  ["text", (i: number) => `${i} Orchard Lane`],
  ["name", (i: number) => `Mar${"bcdfghlmnprstv"[i % 14]}${"aeiou"[i % 5]}${"lnrst"[i % 3]}`],
])("a column of kind %s is known by its values", (kind, value) => {
  expect(detectKind(variableOf(Array.from({ length: 400 }, (_, i) => value(i)))).name).toBe(kind);
});

test.each([
  ["name", "José", "JOSE", "exact"],
  ["name", "Martha", "Marhta", "one edit"],
  ["name", "J", "Jonathan", "initial or part"],
  ["name", "Philips", "Filipz", "somewhat similar"],
  ["name", "Anna", "Hugo", "different"],
  ["name", "", "", "missing"],
  ["code", "00123", "123", "different"],
  ["code", "LS8 7LR", "ls87lr", "exact"],
  ["code", "4449917", "4459918", "two edits"],
  ["phone", "+44 7123 456789", "07123456789", "exact"],
  ["category", "M", "F", "different"],
  ["date", "1990-03-11", "1990-11-03", "day and month swapped"],
  ["date", "2023-12-31", "2024-01-02", "within 3 days"],
  ["date", "2024-02-28", "2024-03-06", "within 10 days"],
  ["date", "1990-03-25", "1930-03-25", "one edit"],
  ["date", "1990-03-25", "1967-03-25", "two parts equal"],
  ["date", "1990-03-25", "1967-08-14", "different"],
  ["amount", "1000.00", "995.50", "within 1%"],
  ["amount", "100", "-100", "exact"],
  ["date", "2024-06-20", "2024-07-15", "within a month"],
  ["amount", "12", "4700", "different"],
  ["text", "Acme Tools Ltd.", "TOOLS, ACME LTD", "very similar"],
  ["text", "25 Queen Street", "26 Queen Street", "one digit"],
  ["text", "25 Queen Street", "Villa Borghese", "different"],
])("%s: %s against %s is %s", (kind, a, b, level) => {
  expect(levels([{ variable: "x", kind }], [[a]], [[b]])).toEqual([level]);
});

test("housemates' full names are no agreement, but a bank's prefix is no conflict", () => {
  const others = Array.from({ length: 30 }, (_, i) => [`SEPA ${"abcdefghij"[i % 10].repeat(3 + (i % 3))}`]);
  const level = (a: string, b: string) =>
    levels([{ variable: "x", kind: "text" }], [[a]], [[b], ...others])[0];
  expect(level("James Dacubraley", "Robert Dacubraley")).toBe("some words differ");
  expect(level("James Dacubraley rent", "SEPA Dacubraley James")).toMatch(/similar/);
});

describe("swapped columns", () => {
  const names = [
    { variable: "x", kind: "name", swap: "y" },
    { variable: "y", kind: "name" },
  ];

  test("a swap counts as near agreement, also with a typing error", () => {
    expect(levels(names, [["Daniel", "Noble"]], [["Noblke", "Daniel"]])).toEqual(["swapped", "one edit"]);
  });

  test("one name in the other column is no swap when the other name differs", () => {
    expect(levels(names, [["Thomas", "Quigg"]], [["Bruno", "Thomas"]])[0]).not.toBe("swapped");
  });

  test("only two names or two texts can be swapped", () => {
    expect(() => checkGradings([names[0], { variable: "y", kind: "date" }], ["x", "y"])).toThrow(
      /cannot be swapped/,
    );
  });
});
