import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../src/engine/errors.ts";
import {
  checkDateFormat,
  dateParts,
  detectDateFormats,
  formatDate,
  parseDate,
} from "../../../src/engine/prepare/dates.ts";

const FORMATS = [
  "YYYY-MM-DD",
  "DD/MM/YYYY",
  "MM/DD/YYYY",
  "D.M.YYYY",
  "YYYYMMDD",
  "DDMMYYYY",
  "DD MM YYYY",
  "DD-MM-YY",
  "D MMM YYYY",
  "DD-MMM-YY",
  "MMM D, YYYY",
  "DDMMMYYYY",
  "YYYY-MM-DDThh:mm:ss",
  "DD/MM/YYYY hh:mm:ss",
];

function daysAfter1930(days: number) {
  const date = new Date(Date.UTC(1930, 0, 1 + days));
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

describe("reading dates", () => {
  test.each([
    ["05/03/1987", "DD/MM/YYYY"],
    ["05/03/1987", "dd/MM/yyyy"],
    ["3/5/87", "M/D/YY"],
    ["19870305", "YYYYMMDD"],
    ["5 MARZO 1987", "D MMM YYYY"],
    ["March 5, 1987", "MMMM D, YYYY"],
    ["1987-03-05T23:10:00.250+01:00", "YYYY-MM-DD hh:mm"],
    ["1987年3月5日", "YYYY年M月D日"],
  ])("%s as %s", (text, format) => {
    expect(parseDate(text, format)).toEqual({ year: 1987, month: 3, day: 5 });
  });

  test.each(["31/02/2000", "29/02/1900", "00/01/2000", "01/13/2000", "1/2/2000", "01/02/2000x", ""])(
    "%j is no DD/MM/YYYY date",
    (text) => {
      expect(parseDate(text, "DD/MM/YYYY")).toBeUndefined();
    },
  );

  test("a mistyped date still has parts", () => {
    expect(dateParts("31/2/2000", "DD/MM/YYYY")).toEqual({ year: 2000, month: 2, day: 31 });
    expect(dateParts("19879905", "YYYYMMDD")).toEqual({ year: 1987, month: 99, day: 5 });
    expect(dateParts("1987305", "YYYYMMDD")).toBeUndefined();
  });

  test.each(["", "DD/MM", "DD/MM/YYY", "DD/DD/YYYY", "DMYYYY", "GG/MM/AAAA"])(
    "the format %j is refused",
    (format) => {
      expect(() => checkDateFormat(format)).toThrow(InputError);
    },
  );

  test("a day exists exactly when the platform's calendar has it", () => {
    const numbers = [fc.integer({ min: 1600, max: 2400 }), fc.nat(13), fc.nat(32)] as const;
    const agrees = (year: number, month: number, day: number) => {
      const date = new Date(Date.UTC(year, month - 1, day));
      const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
      expect(parseDate(`${day}/${month}/${year}`, "D/M/YYYY") !== undefined).toBe(exists);
    };
    fc.assert(fc.property(...numbers, agrees), { seed: 1, numRuns: 3000 });
  });

  test("what is written reads back", () => {
    const readsBack = (days: number, format: string) => {
      expect(parseDate(formatDate(daysAfter1930(days), format), format)).toEqual(daysAfter1930(days));
    };
    fc.assert(fc.property(fc.nat(36000), fc.constantFrom(...FORMATS), readsBack), { seed: 2, numRuns: 1000 });
  });

  test("any format is refused clearly or reads back what it writes", () => {
    const unit = fc.constantFrom("YYYY", "YY", "MM", "M", "MMM", "DD", "D", ..."-/. ([\\*$é");
    const holds = (format: string) => {
      try {
        checkDateFormat(format);
      } catch (error) {
        return error instanceof InputError;
      }
      return parseDate(formatDate({ year: 1987, month: 3, day: 5 }, format), format)?.day === 5;
    };
    fc.assert(fc.property(fc.string({ unit, maxLength: 6 }), holds), { seed: 3, numRuns: 5000 });
  });
});

describe("detecting formats", () => {
  const spread = (format: string) =>
    Array.from({ length: 900 }, (_, i) => formatDate(daysAfter1930(i * 37), format));

  test.each(FORMATS)("%s, with a tenth of the values spoilt", (format) => {
    expect(detectDateFormats(spread(format).map((value, i) => (i % 10 ? value : "unknown")))).toEqual([
      format,
    ]);
  });

  test("both orders when no day is above 12", () => {
    expect(detectDateFormats(["01/02/1990", "", "11/12/1985"])).toEqual(["DD/MM/YYYY", "MM/DD/YYYY"]);
  });

  test("Italian month names", () => {
    expect(detectDateFormats(["5 gennaio 1990", "21 dicembre 1985"])).toEqual(["D MMMM YYYY"]);
  });

  test.each([
    [[]],
    [["ROSSI", "VERDI"]],
    [["1201.05", "1102.11"]],
    [["00184", "20121"]],
    [["48213377", "55019902"]],
    [["1990", "1985"]],
  ])("%j are not dates", (values) => {
    expect(detectDateFormats(values)).toEqual([]);
  });

  test("whatever is detected fits most of the values", () => {
    const unit = fc.constantFrom("01", "12", "3", "1990", "31", "mar", "/", "-", ".", " ", ",", "T", "10:30");
    const fits = (values: string[]) =>
      detectDateFormats(values).every(
        (format) => values.filter((value) => dateParts(value, format)).length >= 0.8 * values.length,
      );
    const values = fc.array(fc.string({ unit, minLength: 1, maxLength: 6 }), { maxLength: 2 });
    fc.assert(fc.property(values, fits), { seed: 4, numRuns: 20000 });
  });
});
