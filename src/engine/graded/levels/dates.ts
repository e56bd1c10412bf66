// The measures of dates, which in standard form have eight characters. One that lacks a part, such as 1978 or April 1978,
// can agree with a whole date, but says less than it does.

import { type Dictionary, viewOf } from "../../columns/dictionary.ts";
import { recordsByValue } from "../../columns/key.ts";
import type { Variable } from "../../columns/variable.ts";
import type { Letters } from "../../compare/letters.ts";
import { PARTIAL_DATES } from "../constants.ts";
import type { Measures } from "./measuring.ts";

const [YEAR, MONTH, DAY] = [4, 2, 1];
const X = "x".charCodeAt(0);

/** Whether one date has its day where the other has its month, and the other way round. */
export function dayForMonth({ symbols, offsets }: Letters, x: number, y: number): boolean {
  for (let i = 7; i >= 0; i--)
    if (symbols[offsets[x] + i] !== symbols[offsets[y] + (i < 4 ? i : i ^ 2)]) return false;
  return true;
}

export const ONE_PART = "one part";

/** Dates that differ in one part alone, as when a wrong month is picked. Chance does so least often for the month, and most for the year. */
export function wrongPart({ size, offsets, bytes }: Dictionary): Measures {
  const view = viewOf(bytes);
  const [years, rest] = [0, 4].map((at) =>
    new Int32Array(size).map((_, code) =>
      offsets[code + 1] - offsets[code] === 8 ? view.getInt32(offsets[code] + at) : 0,
    ),
  );
  return {
    names: [ONE_PART],
    measure(xs, ys, [parts]) {
      for (let i = 0; i < xs.length; i++) {
        const later = rest[xs[i]] ^ rest[ys[i]];
        if (years[xs[i]] === 0 || years[ys[i]] === 0) parts[i] = NaN;
        else if (years[xs[i]] !== years[ys[i]]) parts[i] = later === 0 ? 3 : NaN;
        else parts[i] = later << 16 === 0 ? 1 : later >>> 16 === 0 ? 2 : NaN;
      }
    },
  };
}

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
    measure(xs, ys, into) {
      measures.measure(xs, ys, into);
      for (let i = 0; i < xs.length; i++) {
        const x = xs[i];
        const y = ys[i];
        if ((unknown[x] | unknown[y]) === 0) continue;
        const open = daysOpen(unknown[x] | unknown[y]);
        if (measures.ofValue)
          into[0][i] = agree(x, y) ? open : Math.max(into[0][i], PARTIAL_DATES.apart * open);
        else if (unknown[x] !== unknown[y]) for (let k = 0; k < measures.names.length; k++) into[k][i] = NaN;
      }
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
