import type { Column } from "../columns/dataset.ts";
import { valuesOf } from "../columns/dictionary.ts";
import { countCodes } from "../columns/key.ts";
import { areDates, centuryReader, looseDates } from "../prepare/loose-dates.ts";
import { byCodePoint } from "../words.ts";

/** How many of the records with one value are linked. */
export interface LinkRate {
  value: string;
  records: number;
  linked: number;
}

/** More groups than this are not read at a glance. */
const MOST_GROUPS = 20;

/** Numbers and dates with many values are grouped: dates by decade, and numbers by their deciles. */
function groupNames(values: readonly string[], records: Int32Array): (value: string) => string {
  const present = values.filter((value, code) => value !== "" && records[code] > 0);
  if (present.length <= MOST_GROUPS) return (value) => value;
  const sample = present.filter((_, i) => i % Math.ceil(present.length / 500) === 0);
  if (areDates([sample])) {
    const read = looseDates(sample, centuryReader(sample));
    return (value) =>
      read(value)
        ?.replace(/^(\d{3}).*/, "$10s")
        .replace(/^x.*/, "") ?? "";
  }
  const isNumber = (value: string): boolean => /^-?(0|[1-9]\d*)(\.\d+)?$/.test(value);
  if (!present.every(isNumber)) return (value) => value;
  const sorted = values
    .flatMap((value, code) => (isNumber(value) ? { number: Number(value), count: records[code] } : []))
    .sort((x, y) => x.number - y.number);
  const total = sorted.reduce((sum, { count }) => sum + count, 0);
  const ranges = new Map<number, number[]>();
  const rangeOf = new Map<number, number[]>();
  let passed = 0;
  for (const { number, count } of sorted) {
    const decile = Math.floor((10 * passed) / total);
    const range = ranges.get(decile) ?? [number, number];
    range[1] = number;
    ranges.set(decile, range);
    rangeOf.set(number, range);
    passed += count;
  }
  return (value) => [...new Set(rangeOf.get(Number(value)))].join(" to ");
}

/** By the values of a column, in order. The missing ones come last, as "". `isLinked` has a flag for each row. */
export function linkRates(column: Column, missing: readonly string[], isLinked: Uint8Array): LinkRate[] {
  const values = valuesOf(column.dictionary).map((value) => (missing.includes(value) ? "" : value));
  const records = countCodes(column.codes, values.length);
  const linked = countCodes(
    column.codes.filter((_, row) => isLinked[row]),
    values.length,
  );
  const nameOf = groupNames(values, records);
  const groups = new Map<string, LinkRate>();
  const add = (into: Map<string, LinkRate>, { value, records, linked }: LinkRate): void => {
    const group = into.get(value) ?? { value, records: 0, linked: 0 };
    into.set(value, { value, records: group.records + records, linked: group.linked + linked });
  };
  values.forEach(
    (value, code) =>
      records[code] > 0 &&
      add(groups, { value: value && nameOf(value), records: records[code], linked: linked[code] }),
  );
  const named = [...groups.values()]
    .filter(({ value }) => value !== "")
    .sort((x, y) => y.records - x.records || byCodePoint(x.value, y.value));
  const rest = new Map<string, LinkRate>();
  for (const group of named.splice(MOST_GROUPS)) add(rest, { ...group, value: "(all others)" });
  named.sort((x, y) => parseFloat(x.value) - parseFloat(y.value) || byCodePoint(x.value, y.value));
  return [...named, ...rest.values(), ...[...groups.values()].filter(({ value }) => value === "")];
}
