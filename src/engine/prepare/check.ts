import type { Column } from "../columns/dataset.ts";
import { valuesOf } from "../columns/dictionary.ts";
import { countCodes } from "../columns/key.ts";
import { InputError } from "../errors.ts";
import { byCodePoint, quoted } from "../words.ts";
import { presentCodes } from "./convert.ts";
import { checkDateFormat, parseDate } from "./dates.ts";

/** The rule of Check Format (guide 7.1). A value must meet every part that is given. */
export interface FormatRule {
  dateFormat?: string;
  /** In characters. */
  length?: number;
  /** A regular expression for the whole value. */
  pattern?: string;
}

type Accepts = (value: string) => boolean;

export interface ValueCount {
  value: string;
  count: number;
}

const LONGEST_PATTERN = 500;
/** Matching takes time in proportion to the compiled pattern's size. */
const MOST_INSTRUCTIONS = 5000;

/** RE2 takes time linear in the value, where a backtracking engine can take years over `(a+)+b`. */
async function matcher(pattern: string): Promise<Accepts> {
  const { RE2JS, RE2JSException } = await import("re2js");
  const refusal = (why: string): InputError => new InputError(`The pattern ${quoted(pattern)} ${why}`);
  if (pattern.length > LONGEST_PATTERN) throw refusal(`is longer than ${LONGEST_PATTERN} characters.`);
  try {
    const compiled = RE2JS.compile(pattern.normalize("NFC"));
    if (compiled.programSize() > MOST_INSTRUCTIONS) throw refusal("repeats too much. Use smaller counts.");
    return (value) => compiled.testExact(value);
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    throw refusal(
      `can't be read (${error.message}). Write one like [A-Z]{2}\\d{5}, with no look-around or back-reference.`,
    );
  }
}

export async function formatChecker({ dateFormat, length, pattern }: FormatRule): Promise<Accepts> {
  const tests: Accepts[] = [];
  if (dateFormat !== undefined) {
    checkDateFormat(dateFormat);
    tests.push((value) => parseDate(value, dateFormat) !== undefined);
  }
  if (length !== undefined) tests.push((value) => Array.from(value).length === length);
  if (pattern !== undefined) tests.push(await matcher(pattern));
  if (tests.length === 0)
    throw new InputError("There is nothing to check. Give a date format, a length or a pattern.");
  return (value) => tests.every((test) => test(value));
}

/** The distinct values that fail, in code-point order. Missing values never fail. */
export function inaccurateValues(column: Column, missing: readonly string[], accepts: Accepts): ValueCount[] {
  const counts = countCodes(presentCodes(column, missing), column.dictionary.size);
  return valuesOf(column.dictionary)
    .flatMap((value, code) => (counts[code] > 0 && !accepts(value) ? [{ value, count: counts[code] }] : []))
    .sort((x, y) => byCodePoint(x.value, y.value));
}
