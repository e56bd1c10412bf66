// Dates in whatever way each was typed. Their standard form is YYYYMMDD, with x for each digit that is not known.
import { TIME } from "./date-format.ts";
import { detectDateFormats, withCentury } from "./dates.ts";
import { monthNamed } from "./months.ts";

export const isYear = (text: string): boolean => /^(1[5-9]|20)\d\d$/.test(text);

/** The standard form. A part that is 0 is not known. */
export function standardDate(year: number, month: number, day: number): string {
  const digits = (part: number, width: number): string =>
    part > 0 ? String(part).padStart(width, "0") : "x".repeat(width);
  return digits(year, 4) + digits(month, 2) + digits(day, 2);
}

/** A date in standard form as the number YYYYMMDD; for a partial one, the middle of its year or month. */
export const dateNumber = (date = "x"): number => Number(date.replace(/xxxx$/, "0701").replace(/xx$/, "15"));

export const UNKNOWN_DATE = standardDate(0, 0, 0);

/** Whether a date in standard form has every part, and could exist. */
const isWholeDate = (date = ""): boolean =>
  /^(1[5-9]|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$/.test(date);

/** Spreadsheets count days from the end of 1899, and have a 29 February 1900 that never was. */
export function serialDate(text: string): string | undefined {
  const serial = !/^9+$/.test(text) && /^[1-9]\d{2,4}([.,]\d+)?$/.test(text) ? parseInt(text, 10) : Infinity;
  if (serial > LAST_SERIAL) return undefined;
  return new Date(Date.UTC(1899, 11, 30 + serial)).toISOString().slice(0, 10).replaceAll("-", "");
}

/** The end of 2099. */
const LAST_SERIAL = 73_050;

interface Pieces {
  numbers: string[];
  /** If it is named. */
  month: number;
  /** The marks between the numbers. Dates of one shape tend to come from one source. */
  shape: string;
}

const TIME_OF_DAY = new RegExp(`[ T]${TIME}(?: ?[A-Z]{3,4}\\b)?`, "i");

/** Undefined if the text has words that a date would not. */
function piecesOf(text: string): Pieces | undefined {
  if (text.length > LONGEST) return undefined;
  const date = text
    .normalize("NFKC")
    .replace(TIME_OF_DAY, "")
    .replace(/^(\d+)[.,]0+$/, "$1")
    .replace(/\?+|\*+|\b(x{2,}|u{2}|unk?)\b/gi, (unknown) => (unknown.length === 4 ? "0000" : "0"));
  const words = date.match(/\p{L}{3,}/gu) ?? [];
  if (words.length > 3 || !/\d/.test(date)) return undefined;
  const month = words.map(monthNamed).findLast(Boolean) ?? 0;
  if (words.some((word) => word.length > 3 && !monthNamed(word) && !/day$/i.test(word))) return undefined;
  // Without a month's name, letters make it a code, such as a postcode.
  if (month === 0 && /[a-z]/i.test(date.replace(/^(ca?|abt)\b/i, ""))) return undefined;
  let numbers: string[] = date.match(/\d+/g) ?? [];
  if (numbers.length === 1 && month === 0) numbers = cutDigits(numbers[0]);
  return { numbers, month, shape: date.replace(/\d+/g, "") };
}

function cutDigits(digits: string): string[] {
  const yearFirst = /^((?:1[5-9]|20)\d\d)(0\d|1[0-2])([0-3]\d)?$/.exec(digits);
  return (
    (yearFirst ?? /^(\d\d?)(\d\d)((?:1[5-9]|20)\d\d)$/.exec(digits))?.slice(1).filter(Boolean) ?? [digits]
  );
}

/** 1 if only the first of three numbers can be the day, -1 if only the second, and 0 otherwise. */
function orderShown({ numbers }: Pieces): number {
  if (numbers.length !== 3 || Number(numbers[0]) > 31) return 0;
  return Number(Number(numbers[0]) > 12) - Number(Number(numbers[1]) > 12);
}

/** Puts a year of two digits in the century in which the given values have more years near it. */
export function centuryReader(values: readonly string[]): (year: number) => number {
  const years = values.flatMap((value) => value.match(/\d+/g)?.filter(isYear).map(Number) ?? []);
  const near = (year: number): number => years.filter((other) => Math.abs(other - year) <= NEAR_YEARS).length;
  const full = Array.from({ length: 100 }, (_, year) => {
    const usual = withCentury(year);
    return [1800, 1900, 2000].reduce(
      (best, from) => (near(from + year) > near(best) ? from + year : best),
      usual,
    );
  });
  return (year) => full[year];
}

const NEAR_YEARS = 5;

/**
 * Reads any date, whole or partial. Where a value does not show the order of day and month, it has that of the values
 * of its shape in `sample`, or else of all of them, or else the day first.
 */
export function looseDates(
  sample: readonly string[],
  fullYear = withCentury,
): (text: string) => string | undefined {
  const votes = new Map<string, number>();
  let allVotes = 0;
  for (const pieces of sample.map(piecesOf)) {
    if (!pieces) continue;
    votes.set(pieces.shape, (votes.get(pieces.shape) ?? 0) + orderShown(pieces));
    allVotes += orderShown(pieces);
  }
  const dateOf = (year: string, month: string | number = 0, day = "0"): string | undefined => {
    if (![2, 4].includes(year.length) && year !== "0") return undefined;
    if (Number(month) > 99 || day.length > 2) return undefined;
    return standardDate(
      year.length === 2 ? fullYear(Number(year)) : Number(year),
      Number(month),
      Number(day),
    );
  };
  return (text) => {
    const pieces = piecesOf(text);
    if (!pieces) return undefined;
    const { numbers, month, shape } = pieces;
    const [first = "", second = "", third = ""] = numbers;
    const yearFirst = first.length > 2 || Number(first) > 31;
    if (month > 0 && numbers.length === 1)
      return yearFirst ? dateOf(first, month) : dateOf("0", month, first);
    if (month > 0 && numbers.length === 2)
      return yearFirst ? dateOf(first, month, second) : dateOf(second, month, first);
    if (month > 0) return undefined;
    if (numbers.length === 1) return isYear(first) ? dateOf(first) : serialDate(text);
    if (numbers.length === 2) {
      const [year, part] = yearFirst ? [first, second] : [second, first];
      return isYear(year) && Number(part) <= 12 ? dateOf(year, part) : serialDate(text);
    }
    if (numbers.length !== 3) return undefined;
    if (yearFirst) return dateOf(first, second, third);
    const dayFirst = (orderShown(pieces) || votes.get(shape) || allVotes) >= 0;
    return dayFirst ? dateOf(third, second, first) : dateOf(third, first, second);
  };
}

/** Of the values that fit a date column, the share that must be dates; and the share that must be whole ones. */
const [DATED, WRITTEN_OUT] = [0.8, 0.2];

/** The share of the values that are whole dates as written; undefined if too few can be read as a date at all. */
function shareWhole(values: readonly string[]): number | undefined {
  const read = looseDates([]);
  let [readable, whole] = [values.length, 0];
  for (const value of values) {
    const date = read(value);
    if (!date && --readable / values.length < DATED) return undefined;
    if (isWholeDate(date) && !serialDate(value)) whole++;
  }
  return values.length > 0 ? whole / values.length : undefined;
}

const LONGEST = 40;

/** Whether the samples of a column in each file are dates. Years or serial numbers count only beside written dates. */
export function areDates(samples: readonly (readonly string[])[]): boolean {
  let most = 0;
  for (const values of samples) {
    const whole = detectDateFormats(values).length > 0 ? 1 : shareWhole(values);
    if (whole === undefined) return false;
    most = Math.max(most, whole);
  }
  return most >= WRITTEN_OUT;
}
