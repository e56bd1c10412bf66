import { concatenate, gather } from "./arrays.ts";
import { type Column, columnOf, type Dataset } from "./dataset.ts";
import { DictionaryBuilder } from "./dictionary-builder.ts";

/** Columns of one name, one below the other. A part that is a number stands for so many empty cells. */
export function stackColumn(name: string, parts: readonly (Column | number)[]): Column {
  if (parts.length === 1 && typeof parts[0] !== "number") return { ...parts[0], name };
  const builder = new DictionaryBuilder();
  const codes = parts.map((part) =>
    typeof part === "number"
      ? new Int32Array(part).fill(part > 0 ? builder.add("") : 0)
      : gather(builder.addAll(part.dictionary), part.codes),
  );
  return { name, codes: concatenate(codes), dictionary: builder.finish() };
}

/** Every column that any of the data sets has, with their records one below the other. */
export function stackColumns(datasets: readonly Dataset[]): Column[] {
  const names = new Set(datasets.flatMap(({ columns }) => columns.map(({ name }) => name)));
  return [...names].map((name) =>
    stackColumn(
      name,
      datasets.map(({ keys, columns }) => columns.find((column) => column.name === name) ?? keys.length),
    ),
  );
}

/** Files are called by letters, so there are so many at most. */
export const FILE_LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];

/** The letter of each record's file, for files of these sizes. The code of a letter is the file's index. */
export const fileColumn = (name: string, sizes: readonly number[]): Column => ({
  ...columnOf(name, FILE_LETTERS.slice(0, sizes.length)),
  codes: concatenate(sizes.map((size, file) => new Int32Array(size).fill(file))),
});
