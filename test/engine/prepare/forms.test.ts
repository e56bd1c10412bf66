import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { inForm } from "../../../src/engine/prepare/forms.ts";
import { lettersIn, wordsOf } from "../../../src/engine/prepare/folding.ts";
import { keywordsOf } from "../../../src/engine/space/keyword.ts";
import { shown, variableOf } from "../graded/support.ts";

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
