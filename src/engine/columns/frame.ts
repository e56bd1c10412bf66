import { memo } from "../memo.ts";
import { mix } from "../random.ts";
import { sharedInts } from "./arrays.ts";
import { type Column, columnOf, type Dataset } from "./dataset.ts";
import { type Dictionary, valueOf } from "./dictionary.ts";

/** One column of a frame: integers, or codes of a dictionary. With `rows`, cell i is `values[rows[i]]`. */
export interface Cells {
  values: Int32Array;
  dictionary?: Dictionary;
  rows?: Int32Array;
  /** Whether the dictionary holds numbers that relais has worked out. */
  real?: boolean;
}

/**
 * Consecutive rows of a table, held by column. It refers to existing columns instead of copying their values,
 * so it is cheap to make.
 */
export interface Frame {
  length: number;
  cells: Cells[];
}

export function textCells({ codes, dictionary }: Column, rows?: Int32Array): Cells {
  return { values: codes, dictionary, rows };
}

export function constantCells(value: string, length: number): Cells {
  return { values: sharedInts(length), dictionary: columnOf("", [value]).dictionary };
}

const RECENT_BITS = 14;

/** A map is slow to find a fraction, so a direct-mapped cache stands in front of it. */
function codeNumbers(numbers: Float64Array, codes: Map<number, number>, into: Int32Array): void {
  const halves = new Int32Array(numbers.buffer, numbers.byteOffset, 2 * numbers.length);
  const recent = new Float64Array(1 << RECENT_BITS).fill(NaN);
  const recentCodes = new Int32Array(recent.length);
  for (let i = 0; i < numbers.length; i++) {
    const slot = mix(halves[2 * i] ^ halves[2 * i + 1]) >>> (32 - RECENT_BITS);
    if (recent[slot] !== numbers[i]) {
      if (!codes.has(numbers[i])) codes.set(numbers[i], codes.size);
      recent[slot] = numbers[i];
      recentCodes[slot] = codes.get(numbers[i]) as number;
    }
    into[i] = recentCodes[slot];
  }
}

/**
 * Writes each distinct number once, in the shortest form that reads back as the same number; NaN as nothing. The numbers
 * must not change afterwards, as a result's weights are written several times.
 */
export const numberCells = memo((numbers: Float64Array): Cells => {
  const codes = new Map<number, number>();
  const values = sharedInts(numbers.length);
  codeNumbers(numbers, codes, values);
  return {
    values,
    real: true,
    dictionary: columnOf(
      "",
      Array.from(codes.keys(), (number) => (Number.isNaN(number) ? "" : String(number))),
    ).dictionary,
  };
});

/** The key and the columns of a data set, or of some of its rows. */
export function recordFrame({ keys, columns }: Dataset, rows?: Int32Array): Frame {
  return {
    length: (rows ?? keys).length,
    cells: [{ values: keys, rows }, ...columns.map((column) => textCells(column, rows))],
  };
}

export function frameOf(width: number, rows: readonly (readonly (string | number)[])[]): Frame {
  const column = (index: number): string[] => rows.map((row) => String(row[index]));
  return {
    length: rows.length,
    cells: Array.from({ length: width }, (_, index) => textCells(columnOf("", column(index)))),
  };
}

export function sliceFrame({ length, cells }: Frame, from: number, to = length): Frame {
  return {
    length: Math.max(0, Math.min(to, length) - from),
    cells: cells.map((column) =>
      column.rows
        ? { ...column, rows: column.rows.subarray(from, to) }
        : { ...column, values: column.values.subarray(from, to) },
    ),
  };
}

export function rowOf({ cells }: Frame, index: number): string[] {
  return cells.map(({ values, dictionary, rows }) => {
    const value = values[rows ? rows[index] : index];
    return dictionary ? valueOf(dictionary, value) : String(value);
  });
}
