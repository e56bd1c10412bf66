import { sampleValues } from "../columns/sample.ts";
import type { Variable } from "../columns/variable.ts";
import { asTyped, eachItem } from "./cells.ts";
import { dateParts, detectDateFormats } from "./dates.ts";
import { centuryReader, looseDates, standardDate, UNKNOWN_DATE } from "./loose-dates.ts";

/** How one file writes its dates or numbers. `read` gives a value's standard form, if it has one: "" if it is missing. */
export interface Spelling {
  name: string;
  read(value: string): string | undefined;
}

type Spellings = Record<"a" | "b", Spelling>;

/** A month above 12 is a typing error, unless so many dates have one that some must be in the other order. */
const OTHER_ORDER = 0.03;

/** Reads a file's usual format, if it has one, and any other value as `loose` does. */
function dateSpelling(
  format: string | undefined,
  loose: Spelling["read"],
  fullYear: (year: number) => number,
  sample: readonly string[],
): Spelling {
  const shortYear = !format?.includes("YYYY");
  const turned =
    format?.startsWith("Y") === false
      ? sample.filter((value) => (dateParts(value, format)?.month ?? 0) > 12)
      : [];
  const monthInDoubt = turned.length > OTHER_ORDER * sample.length;
  return {
    name: format ?? "no date format",
    read(value) {
      const parts = format === undefined ? undefined : dateParts(value, format);
      const date =
        parts && standardDate(shortYear ? fullYear(parts.year % 100) : parts.year, parts.month, parts.day);
      return !parts || (monthInDoubt && parts.month > 12) ? (loose(value) ?? date) : date;
    },
  };
}

/** A file gives its dates to the year, or to the month, if this share of them say no more. */
const COARSE = 0.7;

/** The digits that both files know of most of their dates: 4, 6 or 8. */
function commonPrecision(dates: readonly (string | undefined)[][]): number {
  const endsAt = (digits: number): boolean =>
    dates.some(
      (side) => side.filter((date) => /^x+$/.test(date?.slice(digits) ?? "")).length > COARSE * side.length,
    );
  return [4, 6].find(endsAt) ?? 8;
}

/**
 * Each file's date format. If a file's values don't show the order of day and month, a format that fits both
 * files is preferred, and otherwise the one under which they share the most dates. If one file has only years, or months, the
 * dates of the other are cut to that.
 */
export function dateSpellings(variable: Variable): Spellings {
  const samples = [sampleValues(variable, "a"), sampleValues(variable, "b")];
  const fullYear = centuryReader(samples.flat());
  const [inA, inB] = samples.map((values) => {
    const formats = detectDateFormats(values);
    const loose = looseDates(values, fullYear);
    return (formats.length > 0 ? formats : [undefined]).map((format) =>
      dateSpelling(format, loose, fullYear, values),
    );
  });
  const choices = inA.flatMap((a) => inB.map((b) => ({ a, b })));
  const agreement = ({ a, b }: Spellings): number => {
    const dates = new Set(samples[0].map(a.read));
    return a.name === b.name ? Infinity : samples[1].filter((value) => dates.has(b.read(value))).length;
  };
  const { a, b } = choices.reduce((best, choice) => (agreement(choice) > agreement(best) ? choice : best));
  const digits = commonPrecision([samples[0].map(a.read), samples[1].map(b.read)]);
  const cut = ({ read }: Spelling, name: string): Spelling => ({
    name,
    read(value) {
      const date = read(value)?.slice(0, digits).padEnd(8, "x");
      return date === UNKNOWN_DATE ? "" : date;
    },
  });
  // Two files of one usual format may differ in their other dates, so each is read by itself.
  return { a: cut(a, "dates of A"), b: cut(b, variable.a === variable.b ? "dates of A" : "dates of B") };
}

const AMOUNT = /^(?:\p{Sc}\s?)?([+-]?)(?:\p{Sc}\s?)?(\d[\d.,' \u00a0]{0,30}|[.,]\d{1,20})\s?[\p{Sc}%]?$/u;

export const isAmount = (value: string): boolean =>
  AMOUNT.test(value) && !/\d[ \u00a0'](?!\d{3}\b)\d/.test(value);

/**
 * Decides between a decimal comma and a decimal point by vote. A mark is evidence for itself if the digits
 * after it are not a group of three, and for the other mark if it is clearly a thousands separator.
 */
function numberSpelling(values: readonly string[]): Spelling {
  const votes = (mark: RegExp): number => values.filter((value) => mark.test(value)).length;
  const comma = votes(/,(\d{1,2}|\d{4,})\D*$|\.\d{3}[.,]/) > votes(/\.(\d{1,2}|\d{4,})\D*$|,\d{3}[.,]/);
  // If nearly all of a file's numbers are negative, their signs are reversed: a bank statement shows as
  // debits the same amounts that a ledger shows as positive.
  const negated = votes(/^\D*-/) > 0.9 * values.length;
  return {
    name: (comma ? "decimal comma" : "decimal point") + (negated ? ", negated" : ""),
    read(value) {
      const [, mantissa, exponent] = /^(-?\d(?:[.,]\d+)?)e([+-]\d\d?)$/i.exec(value) ?? [];
      // A spreadsheet turns to this notation at twelve digits, which codes have and amounts do not.
      if (exponent)
        return Number(exponent) >= 11
          ? ""
          : String(Number(`${mantissa.replace(",", ".")}e${exponent}`) * (negated ? -1 : 1));
      const [, sign, digits] = AMOUNT.exec(value) ?? [];
      const plain = digits?.replace(comma ? /[^\d,]/g : /[^\d.]/g, "").replace(",", ".");
      const number = Number(sign + plain) * (negated ? -1 : 1);
      return Math.abs(number) < 1e15 ? String(number) : undefined;
    },
  };
}

export function numberSpellings(variable: Variable): Spellings {
  return { a: numberSpelling(sampleValues(variable, "a")), b: numberSpelling(sampleValues(variable, "b")) };
}

export function phoneSpellings(): Spellings {
  const spelling = {
    name: "phone",
    read: eachItem((item) => asTyped(item).replace(/\D/g, "").slice(-9)),
  };
  return { a: spelling, b: spelling };
}
