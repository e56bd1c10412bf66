import type { Variable } from "../columns/linkage.ts";
import { sampleValues } from "../columns/sample.ts";
import { dateParts, detectDateFormats } from "./dates.ts";

/** How one file writes its dates or numbers. `read` gives a value's standard form, if it has one. */
export interface Spelling {
  name: string;
  read(value: string): string | undefined;
}

type Spellings = Record<"a" | "b", Spelling>;

function dateSpelling(format: string | undefined): Spelling {
  const two = (part: number): string => String(part).padStart(2, "0");
  return {
    name: format ?? "no date format",
    read(value) {
      const date = format === undefined ? undefined : dateParts(value, format);
      return date && String(date.year).padStart(4, "0") + two(date.month) + two(date.day);
    },
  };
}

/**
 * Each file's date format. If a file's values don't show the order of day and month, a format that fits both
 * files is preferred, and otherwise the one under which they share the most dates.
 */
export function dateSpellings(variable: Variable): Spellings {
  const samples = [sampleValues(variable, "a"), sampleValues(variable, "b")];
  const [inA, inB] = samples.map((values) => {
    const formats = detectDateFormats(values);
    return (formats.length > 0 ? formats : [undefined]).map(dateSpelling);
  });
  const choices = inA.flatMap((a) => inB.map((b) => ({ a, b })));
  const agreement = ({ a, b }: Spellings): number => {
    const dates = new Set(samples[0].map(a.read));
    return a.name === b.name ? Infinity : samples[1].filter((value) => dates.has(b.read(value))).length;
  };
  return choices.reduce((best, choice) => (agreement(choice) > agreement(best) ? choice : best));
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
    read: (value: string) => value.replace(/\D/g, "").slice(-9) || undefined,
  };
  return { a: spelling, b: spelling };
}
