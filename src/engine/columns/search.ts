import { lowerBound } from "./arrays.ts";
import { type Dictionary, isAscii, valuesOf } from "./dictionary.ts";
import type { Cells, Frame } from "./frame.ts";

export interface CellPlace {
  row: number;
  column: number;
}

/** Finds text in the cells of frames, in any letter case. Each distinct value is looked at once. */
export class CellSearch {
  private readonly needle: string;
  private readonly hits = new WeakMap<Dictionary, Uint8Array | undefined>();

  constructor(readonly text: string) {
    this.needle = text.normalize("NFC").toLowerCase();
  }

  /** The first row that holds the text, or with `step` -1 the last, and its first such column. */
  find({ length, cells }: Frame, step: 1 | -1): CellPlace | undefined {
    let found: CellPlace | undefined;
    for (const [column, cell] of cells.entries()) {
      const holds = this.testOf(cell);
      if (!holds) continue;
      const { values, rows } = cell;
      const end = found?.row ?? (step > 0 ? length : -1);
      let row = step > 0 ? 0 : length - 1;
      while (row !== end && !holds(values[rows ? rows[row] : row])) row += step;
      if (row !== end) found = { row, column };
    }
    return found;
  }

  /** A test of whether a cell of the column contains the text; undefined if none of its cells can. */
  private testOf({ dictionary }: Cells): ((value: number) => boolean) | undefined {
    if (!dictionary)
      return /^\d+$/.test(this.needle) ? (value) => String(value).includes(this.needle) : undefined;
    if (!this.hits.has(dictionary)) this.hits.set(dictionary, codesHolding(dictionary, this.needle));
    const hits = this.hits.get(dictionary);
    return hits && ((code) => hits[code] === 1);
  }
}

function codesHolding(dictionary: Dictionary, needle: string): Uint8Array | undefined {
  const { size, offsets, bytes } = dictionary;
  const hits = new Uint8Array(size);
  if (offsets[size] < 2 ** 28 && isAscii(dictionary)) {
    // In ASCII, character offsets equal byte offsets, so all the values can be searched as one string.
    const whole = new TextDecoder().decode(bytes.subarray(0, offsets[size])).toLowerCase();
    for (let at = whole.indexOf(needle); at >= 0 && at < whole.length;) {
      const code = lowerBound(offsets, at + 1) - 1;
      if (at + needle.length <= offsets[code + 1]) hits[code] = 1;
      at = whole.indexOf(needle, offsets[code + 1]);
    }
  } else
    valuesOf(dictionary).forEach(
      (value, code) => (hits[code] = Number(value.toLowerCase().includes(needle))),
    );
  return hits.includes(1) ? hits : undefined;
}
