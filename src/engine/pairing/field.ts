import { zeroed } from "../columns/arrays.ts";
import { columnsIn, type Origin, type Side } from "../columns/association.ts";
import { cellOf, type Column } from "../columns/dataset.ts";
import { firstByHash, valueHashes } from "../columns/sample.ts";
import { memo } from "../memo.ts";
import { areDates, looseDates } from "../prepare/loose-dates.ts";
import { OTHER_SCRIPT } from "../prepare/scripts.ts";
import { mix } from "../random.ts";
import { type Cell, cellFrom, wordsIn } from "./cell.ts";
import { MOST } from "./constants.ts";

/** A column of one file, or something made of its columns, as a candidate for pairing. */
export class Field {
  readonly columns: string[];
  private readonly cells = new Map<number, Cell | undefined>();
  private readonly wordsByValue = new Map<number | string, string[]>();
  private sampled?: string[];

  constructor(
    readonly side: Side,
    readonly origin: Origin,
    readonly header: string,
    /** The rows of the file that are profiled. */
    readonly rows: Int32Array,
    /** Empty where the value is missing. */
    readonly text: (row: number) => string,
    /** If it is read as dates, gives a text's standard form. */
    readonly date?: (text: string) => string | undefined,
    /** If it is one column, the code of each row. */
    private readonly codes?: Int32Array,
  ) {
    this.columns = columnsIn(origin);
  }

  /** The words of a row. Each different value is read once. */
  words(row: number): string[] {
    const key = this.codes?.[row] ?? this.text(row);
    let words = this.wordsByValue.get(key);
    if (!words) this.wordsByValue.set(key, (words = wordsIn(this.text(row), this.date?.(this.text(row)))));
    return words;
  }

  cell(row: number): Cell | undefined {
    const key = this.codes?.[row] ?? row;
    if (!this.cells.has(key))
      this.cells.set(key, cellFrom(this.text(row), this.words(row), this.date?.(this.text(row))));
    return this.cells.get(key);
  }

  /** The values of the profiled rows, without the missing ones. */
  get values(): string[] {
    return (this.sampled ??= Array.from(this.rows, this.text).filter(Boolean));
  }

  share(test: (value: string) => boolean): number {
    return this.values.filter(test).length / (this.values.length || 1);
  }

  mostly(test: (value: string) => boolean): boolean {
    const { length } = this.values;
    let left = length;
    return length > 0 && this.values.every((value) => test(value) || --left / length >= MOST);
  }

  /** The same rows with other values. */
  converted(origin: Origin, text: Field["text"], date?: Field["date"], header = this.header): Field {
    return new Field(this.side, origin, header, this.rows, text, date);
  }

  /** The same, read as dates. */
  asDates(): Field {
    return new Field(
      this.side,
      this.origin,
      this.header,
      this.rows,
      this.text,
      looseDates(this.values),
      this.codes,
    );
  }
}

/** A field for each column. */
export function fieldsOf(
  side: Side,
  columns: readonly Column[],
  missingIn: (column: Column) => readonly string[],
  rows: Int32Array,
): Field[] {
  return columns.map((column) => {
    const absent = missingIn(column);
    const known = new Map<number, string>();
    const text = (row: number): string => {
      let value = known.get(column.codes[row]);
      if (value === undefined) known.set(column.codes[row], (value = cellOf(column, row)));
      return absent.includes(value) ? "" : value;
    };
    const field = new Field(side, column.name, column.name, rows, text, undefined, column.codes);
    return areDates([field.values]) ? field.asDates() : field;
  });
}

function addHashes(sums: Int32Array, ofValue: Int32Array, codes: Int32Array): void {
  for (let row = 0; row < codes.length; row++) sums[row] += ofValue[codes[row]];
}

/** Up to `count` rows in a random order that depends on their content alone, and not on the order of the columns. */
export function rowsByContent(side: Side, columns: readonly Column[], count: number): Int32Array {
  const hashes = zeroed(new Int32Array(columns[0]?.codes.length ?? 0));
  for (const { codes, dictionary } of columns) addHashes(hashes, valueHashes(dictionary), codes);
  for (let row = 0; row < hashes.length; row++) hashes[row] = mix(hashes[row] + Number(side === "b"));
  return firstByHash(hashes, count);
}

/** Whole numbers from `least` to `most`, however a spreadsheet has written them. */
export const isBetween =
  (least: number, most: number) =>
  (value: string): boolean =>
    /^\d+([.,]0+)?$/.test(value) && parseInt(value, 10) >= least && parseInt(value, 10) <= most;

/** Most of its values have letters that make words. */
export const holdsWords = memo(
  (field: Field) =>
    !field.date && field.share((value) => /\p{L}{3}/u.test(value) || OTHER_SCRIPT.test(value)) > 1 / 2,
);
