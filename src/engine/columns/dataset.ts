import { gather, IntList, sequence } from "./arrays.ts";
import { type Dictionary, isAscii, valueOf, valuesOf } from "./dictionary.ts";
import { DictionaryBuilder } from "./dictionary-builder.ts";

/**
 * One column of one file. Empty values and missing markers have codes too, so that they are written back as
 * read.
 */
export interface Column {
  name: string;
  codes: Int32Array;
  dictionary: Dictionary;
}

/**
 * The engine speaks of records by row, from 0. `keys[row]` is the record's number, and rises with the row.
 */
export interface Dataset {
  keys: Int32Array;
  columns: Column[];
}

export const DEFAULT_MISSING: readonly string[] = ["NA", "N/A", "NULL", "\\N"];

/** The form in which every value is held. */
export const cleanValue = (value: string): string => value.trim().normalize("NFC");

export function cellOf(column: Column, row: number): string {
  return valueOf(column.dictionary, column.codes[row]);
}

export function columnOf(name: string, values: Iterable<string>): Column {
  const builder = new DictionaryBuilder();
  const codes = new IntList();
  for (const value of values) codes.push(builder.add(value));
  return { name, codes: codes.shared(), dictionary: builder.finish() };
}

/** A column made by converting each distinct value once. */
export function convertColumn(column: Column, name: string, convert: (value: string) => string): Column {
  const converted = columnOf(name, valuesOf(column.dictionary).map(convert));
  return { ...converted, codes: gather(converted.codes, column.codes) };
}

/** Finishes `cleanValue` for a column whose values have lost their ASCII padding already. */
export function cleanColumn(column: Column): Column {
  return isAscii(column.dictionary) ? column : convertColumn(column, column.name, cleanValue);
}

export function datasetOf(names: readonly string[], rows: readonly (readonly string[])[]): Dataset {
  const cells = (index: number): string[] => rows.map((row) => cleanValue(row[index]));
  return {
    keys: sequence(rows.length, 1),
    columns: names.map((name, index) => columnOf(name, cells(index))),
  };
}

export function pickRows({ keys, columns }: Dataset, rows: Int32Array): Dataset {
  return {
    keys: gather(keys, rows),
    columns: columns.map((column) => ({ ...column, codes: gather(column.codes, rows) })),
  };
}
