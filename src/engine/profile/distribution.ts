import { type Dictionary, valueOf } from "../columns/dictionary.ts";
import type { ValueCount } from "../prepare/check.ts";
import { byCodePoint } from "../words.ts";

/** The indicators of one variable in one file (guide 8.1). */
export interface Distribution {
  /** The records that have a value. */
  present: number;
  completeness: number;
  categories: number;
  /** −Σ f·log_K f over the K categories: 0 for a constant, 1 for an even spread. */
  entropy: number;
}

/** `counts` says how often each value occurs among `records` records. */
export function distributionOf(counts: Int32Array, records: number): Distribution {
  let present = 0;
  let categories = 0;
  let sum = 0;
  for (let code = 0; code < counts.length; code++) {
    const count = counts[code];
    present += count;
    if (count > 0) categories++;
    if (count > 1) sum += count * Math.log(count);
  }
  // −Σ (n/N)·ln(n/N) = ln N − Σ n·ln n / N
  const entropy =
    categories > 1 ? Math.min(1, (Math.log(present) - sum / present) / Math.log(categories)) : 0;
  return { present, completeness: records > 0 ? present / records : 0, categories, entropy };
}

/**
 * The `most` commonest values, commonest first. Among values tied at the cut-off, the lowest codes are kept.
 */
export function frequenciesOf(counts: Int32Array, dictionary: Dictionary, most = Infinity): ValueCount[] {
  const commonest = (codes: number[]): number[] => codes.sort((x, y) => counts[y] - counts[x]).slice(0, most);
  let codes: number[] = [];
  let floor = 0;
  for (let code = 0; code < counts.length; code++) {
    if (counts[code] <= floor || codes.push(code) <= 2 * most) continue;
    codes = commonest(codes);
    floor = counts[codes[most - 1]];
  }
  return commonest(codes)
    .map((code) => ({ value: valueOf(dictionary, code), count: counts[code] }))
    .sort((x, y) => y.count - x.count || byCodePoint(x.value, y.value));
}
