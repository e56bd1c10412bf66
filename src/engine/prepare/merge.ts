import { sharedInts } from "../columns/arrays.ts";
import { cleanValue, type Column } from "../columns/dataset.ts";
import { valuesOf } from "../columns/dictionary.ts";
import { DictionaryBuilder } from "../columns/dictionary-builder.ts";
import { combineKeys } from "../columns/key.ts";

interface Merge {
  /** Goes between the parts. */
  filler: string;
  /**
   * Merges the parts that are present. Otherwise one missing part makes the result missing, as in a blocking
   * key.
   */
  skipMissing: boolean;
}

/** Fields Merge (guide 7.2.2). */
export function mergeColumns(
  columns: readonly Column[],
  missing: readonly string[],
  { filler, skipMissing }: Merge,
): Column {
  return combineColumns(columns, missing, (cells) => {
    const parts = cells.filter(Boolean);
    return skipMissing || parts.length === cells.length ? cleanValue(parts.join(filler)) : "";
  });
}

/** One column from several. Each distinct combination of values is combined once, with the missing ones empty. */
export function combineColumns(
  columns: readonly Column[],
  missing: readonly string[],
  combine: (cells: string[]) => string,
): Column {
  const values = columns.map((column) =>
    valuesOf(column.dictionary).map((value) => (missing.includes(value) ? "" : value)),
  );
  const join = (row: number): string => combine(columns.map(({ codes }, index) => values[index][codes[row]]));
  const combinations = combineKeys(
    columns.map(({ codes, dictionary }) => ({ a: codes, b: codes, size: dictionary.size })),
  );
  const merged = new Int32Array(combinations.size).fill(-1);
  const builder = new DictionaryBuilder();
  const codes = sharedInts(combinations.a.length);
  combinations.a.forEach((combination, row) => {
    if (merged[combination] < 0) merged[combination] = builder.add(join(row));
    codes[row] = merged[combination];
  });
  return { name: columns[0].name, codes, dictionary: builder.finish() };
}
