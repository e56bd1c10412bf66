import { describe, expect, test } from "vitest";
import { detectKind } from "../../../src/engine/graded/columns/detect.ts";
import { featureOf } from "../../../src/engine/graded/columns/features.ts";
import { nameConflict } from "../../../src/engine/graded/levels/conflict.ts";
import { type Form, inForm } from "../../../src/engine/prepare/forms.ts";
import { distancesOf, shown, variableOf } from "../graded/support.ts";

const read = (form: Form, a: string[], b = a) => shown(inForm(variableOf(a, b), form), "b");

describe("dates", () => {
  test("of one day are one value, in whatever format", () => {
    // 3 February 1985 is 85 years, 21 leap days and 33 days after 1 January 1900, which spreadsheets number 2.
    const serial = String(85 * 365 + 21 + 33 + 2);
    const written = `1985-02-03; 3.2.1985; 03 Feb 1985; February 3rd, 1985; 3 février 1985; 3 de febrero de 1985;
      3 lutego 1985; 3 февраля 1985; 1985年2月3日; 19850203; 03021985; 3021985; 1985-02-03T00:00:00Z; 03-FEB-85; ${serial}; ${serial}.0`;
    expect(new Set(read("date", written.split(/;\s+/)))).toEqual(new Set(["19850203"]));
  });

  test("take the order of day and month from the others that are written like them", () => {
    expect(read("date", ["12/25/1990", "02/03/1985", "25.12.1990", "02.03.1985", "1970-01-02"])).toEqual([
      "19901225",
      "19850203",
      "19901225",
      "19850302",
      "19700102",
    ]);
  });

  test("keep a year that follows the time, and are not made of other words or of nines", () => {
    expect(
      read("date", ["Tue Mar 12 00:00:00 UTC 1955", "12 marraskuuta 1985", "married 1985", "9999"]),
    ).toEqual(["19550312", "19851112", "married1985", "9999"]);
  });

  test("take their century from the other years", () => {
    expect(read("date", ["1921-05-17", "1926-03-20"], ["17/05/21", "20/03/26"])).toEqual([
      "19210517",
      "19260320",
    ]);
  });

  test("may be partial, or wholly unknown", () => {
    expect(
      read("date", [
        "1978-04-04",
        "1978",
        "04/1978",
        "1978-04-00",
        "??/04/1978",
        "Apr 1978",
        "0000-04-04",
        "0000-00-00",
        "1990-12-25",
      ]),
    ).toEqual([
      "19780404",
      "1978xxxx",
      "197804xx",
      "197804xx",
      "197804xx",
      "197804xx",
      "xxxx0404",
      "",
      "19901225",
    ]);
  });

  test("are cut to the year against a file of years", () => {
    expect(read("date", ["1978", "1990"], ["1978-04-04", "1990-12-25"])).toEqual(["1978xxxx", "1990xxxx"]);
  });

  test("that are partial lie as far from a whole one as they leave open, and further if they contradict it", () => {
    const feature = featureOf(variableOf(["1978-04-04", "1978-04", "1978", "1979", "1978-04-09"]), "date");
    const days = (y: number) => distancesOf(feature, 0, y).difference;
    expect([1, 2, 3, 4].map(days)).toEqual([30 / 2, 360 / 2, (4 * 360) / 2, 5]);
  });

  test.each([
    [["1985-02-03", "14 Nov 1942", "25/12/1990"], ["31081", "15659", "33232"], "date"],
    [["31081", "15659", "33232"], ["31081", "15659", "33232"], "code"],
    [["M682HX", "LS123XJ", "M560SE"], ["M682HX", "LS123XJ", "M560SE"], "code"],
  ])("%j beside %j is a %s", (a, b, kind) => {
    expect(detectKind(variableOf(a, b))).toBe(kind);
  });
});

describe("codes", () => {
  test("survive a spreadsheet, unless it has dropped digits", () => {
    expect(
      read("code", ["001234", "1234", "1234.0", "1234,00", "1.234E+03", "1.23E+11", "0A12", "000000"]),
    ).toEqual(["1234", "1234", "1234", "1234", "1234", "", "0a12", "000000"]);
    expect(read("phone", ["+39 06 1234 5678", "612345678.0", "3.90612E+11"])).toEqual([
      "612345678",
      "612345678",
      "",
    ]);
    expect(read("number", ["12.50", "1.2345E+02", "2e+05", "1.23E+11"])).toEqual([
      "12.5",
      "123.45",
      "200000",
      "",
    ]);
  });

  test("are still codes where one file has lost their zeros", () => {
    expect(detectKind(variableOf(["00123", "04567", "89012"], ["123.0", "4567.0", "89012.0"]))).toBe("code");
  });
});

describe("a cell with several values", () => {
  test("has them in order, and a slash inside a code parts nothing", () => {
    expect(read("code", ["617-601-6490; 212-470-0302", "b@x.org, a@x.org", "06/1234567", "12/345"])).toEqual([
      "2124700302 6176016490",
      "axorg bxorg",
      "61234567",
      "12345",
    ]);
  });

  test("is as close to another as their closest values are", () => {
    const feature = featureOf(variableOf(["1111111; 2222222", "3333333; 2222222", "1111112"]), "code");
    const [first, ...others] = feature.values.a;
    expect(others.map((y) => distancesOf(feature, first, y).edits)).toEqual([0, 1]);
  });

  test("is no list if it is the only name with a stray mark", () => {
    const names = Array.from({ length: 200 }, (_, i) => `name${i}`);
    expect(read("name", ["stan|ey", ...names])[0]).toBe("staney");
    expect(read("name", ["Rossi; Bianchi", "Verdi"])[0]).toBe("bianchi rossi");
  });
});

describe("names", () => {
  test("in another script are spelt as the Latin ones are", () => {
    expect(read("name", ["Jurij", "Mihail", "Eleni"], ["Юрий", "Михаил", "Ελένη", "Борис"])).toEqual([
      "jurij",
      "mihail",
      "eleni",
      "boris",
    ]);
  });

  test("keep their script where no file has Latin ones", () => {
    expect(read("name", ["Юрий", "王伟"])).toEqual(["юрий", "王伟"]);
  });

  test("are nicknames if they stand in one group, of the common ones or the user's", () => {
    const feature = {
      ...featureOf(variableOf(["William", "Bill", "Robert", "Wolle"]), "name"),
      role: "given name" as const,
    };
    const nicknames = (own?: string[]) => {
      return [1, 2, 3].map((y) => distancesOf({ ...feature, nicknames: own }, 0, y).nickname);
    };
    expect(nicknames()).toEqual([0, NaN, NaN]);
    expect(nicknames(["William,Wolle"])).toEqual([0, NaN, 0]);
  });

  test("in full do not conflict over a nickname", () => {
    const conflict = nameConflict(variableOf(["margaret hill", "peggy hill", "susan hill"]).dictionary);
    expect([conflict(0, 1), conflict(0, 2)]).toEqual([false, true]);
  });
});
