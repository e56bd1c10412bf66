// Dates that lack a part, such as 1978 or April 1978. They can agree with a whole date, but say less than it does.

import type { Dictionary } from "../../columns/dictionary.ts";
import { recordsByValue } from "../../columns/key.ts";
import type { Variable } from "../../columns/variable.ts";
import { PARTIAL_DATES } from "../constants.ts";
import type { Measures } from "./measuring.ts";

const [YEAR, MONTH, DAY] = [4, 2, 1];
const X = "x".charCodeAt(0);

/** For each date in standard form, the parts that it lacks, as bits. */
function unknownParts({ size, offsets, bytes }: Dictionary): Uint8Array {
  const unknown = new Uint8Array(size);
  for (let code = 0; code < size; code++) {
    const lacks = (at: number): boolean =>
      bytes[offsets[code] + at] === X && bytes[offsets[code] + at + 1] === X;
    if (offsets[code + 1] - offsets[code] === 8)
      unknown[code] = (lacks(0) ? YEAR : 0) | (lacks(4) ? MONTH : 0) | (lacks(6) ? DAY : 0);
  }
  return unknown;
}

/** Two dates agree on their known parts about as often by chance as two whole dates lie within so many days. */
const daysOpen = (unknown: number): number =>
  ((unknown & YEAR ? PARTIAL_DATES.years : 1) * (unknown & MONTH ? 12 : 1) * (unknown & DAY ? 30 : 1)) / 2;

/** Dates that lack different parts have no spelling to compare, and lie at least as far apart as they leave open. */
export function overPartialDates(measures: Measures, dictionary: Dictionary): Measures {
  const unknown = unknownParts(dictionary);
  if (!unknown.some(Boolean)) return measures;
  const { offsets, bytes } = dictionary;
  const agree = (x: number, y: number): boolean => {
    for (let i = offsets[x], j = offsets[y]; i < offsets[x] + 8; i++, j++)
      if (bytes[i] !== bytes[j] && bytes[i] !== X && bytes[j] !== X) return false;
    return true;
  };
  return {
    ...measures,
    measure(x, y, into, at) {
      if (!measures.ofValue && unknown[x] !== unknown[y])
        return void into.fill(NaN, at, at + measures.names.length);
      measures.measure(x, y, into, at);
      if (!measures.ofValue || (unknown[x] | unknown[y]) === 0) return;
      const open = daysOpen(unknown[x] | unknown[y]);
      into[at] = agree(x, y) ? open : Math.max(into[at], PARTIAL_DATES.apart * open);
    },
  };
}

/** 1978 is a rare value where most dates are whole, but no rare year. So it is counted among the dates that lack as much. */
export function discountPartialDates(termFrequency: Float64Array, dates: Variable): void {
  const unknown = unknownParts(dates.dictionary);
  if (!unknown.some(Boolean)) return;
  const records = new Float64Array(8);
  recordsByValue(dates).forEach((count, code) => (records[unknown[code]] += count));
  const all = records.reduce((sum, count) => sum + count);
  unknown.forEach((parts, code) => (termFrequency[code] += Math.log2((records[parts] || all) / all)));
}
