import { gather, sequence } from "../columns/arrays.ts";
import { cleanValue, type Column, convertColumn } from "../columns/dataset.ts";
import { missingCodes } from "../columns/linkage.ts";

export type Convert = (value: string) => string;

/** A new column in which each value is converted, and each missing one stays as it was written. */
export function convertPresent(column: Column, missing: readonly string[], convert: Convert): Column {
  const absent = new Set(["", ...missing]);
  return convertColumn(column, column.name, (value) =>
    absent.has(value) ? value : cleanValue(convert(value)),
  );
}

/** A column's codes, with -1 where the value is missing. */
export function presentCodes({ codes, dictionary }: Column, missing: readonly string[]): Int32Array {
  const kept = sequence(dictionary.size);
  for (const code of missingCodes(dictionary, missing)) kept[code] = -1;
  return gather(kept, codes);
}
