import { gatherInto, prefetch } from "../../engine/columns/arrays.ts";
import { type Dictionary, SLACK, viewOf } from "../../engine/columns/dictionary.ts";
import type { Cells, Frame } from "../../engine/columns/frame.ts";
import { escapeDictionary, escapeValue, type TextFormat } from "./escape.ts";

const BATCH = 1024;
/** Small enough to leave the dictionaries in the processor's cache. */
const FLUSH_AT = 1 << 17;
const LONGEST_INTEGER = 10;

/**
 * One column of a batch of rows. Cell i is the bytes of `view` from `starts[i]` to `ends[i]`; or, if there is
 * no `view`, the integer `starts[i]`.
 */
interface Gathered {
  view: DataView | undefined;
  starts: Int32Array;
  ends: Int32Array;
}

/**
 * Turns frames into delimited text, with no string for each cell.
 * A frame with twice as many columns as the header gives two lines for each of its rows.
 */
export class Encoder {
  private bytes = new Uint8Array(2 * FLUSH_AT);
  private used = 0;
  private readonly separator: Buffer;
  private readonly escaped = new WeakMap<Dictionary, Dictionary>();

  constructor(
    private readonly columns: readonly string[],
    private readonly format: TextFormat,
    private readonly emit: (bytes: Uint8Array) => void,
  ) {
    this.separator = Buffer.from(format.separator);
    if (format.headless) return;
    emit(Buffer.from(`${columns.map((name) => escapeValue(name, format)).join(format.separator)}\n`));
  }

  write({ length, cells }: Frame): void {
    const ready = cells.map((column) => ({
      ...column,
      dictionary: column.dictionary && this.escape(column.dictionary),
    }));
    const gathered = ready.map(({ dictionary }) => ({
      view: dictionary && viewOf(dictionary.bytes),
      starts: new Int32Array(BATCH),
      ends: new Int32Array(BATCH),
    }));
    for (let first = 0; first < length; first += BATCH) {
      const count = Math.min(BATCH, length - first);
      let room = count * cells.length * this.separator.length + SLACK;
      for (let c = 0; c < ready.length; c++) room += this.gather(ready[c], first, count, gathered[c]);
      if (this.used + room > this.bytes.length) this.flush();
      if (room > this.bytes.length) this.bytes = new Uint8Array(2 * room);
      this.used = this.encode(gathered, count);
    }
  }

  flush(): void {
    if (this.used > 0) this.emit(this.bytes.subarray(0, this.used));
    this.used = 0;
  }

  private escape(dictionary: Dictionary): Dictionary {
    const escaped = this.escaped.get(dictionary) ?? escapeDictionary(dictionary, this.format);
    this.escaped.set(dictionary, escaped);
    return escaped;
  }

  /**
   * Finds where each cell's text lies, and returns the bytes needed. Each lookup (row to code, code to
   * offset, offset to bytes) has a separate loop, so that its cache misses overlap.
   */
  private gather(
    { values, rows, dictionary }: Cells,
    first: number,
    count: number,
    { starts, ends }: Gathered,
  ): number {
    if (rows) gatherInto(starts, values, rows.subarray(first), count);
    else starts.set(values.subarray(first, first + count));
    if (!dictionary) return count * LONGEST_INTEGER;
    const { offsets, bytes } = dictionary;
    gatherInto(ends, offsets.subarray(1), starts, count);
    gatherInto(starts, offsets, starts, count);
    prefetch(bytes, starts, count);
    let room = 0;
    for (let i = 0; i < count; i++) room += ends[i] - starts[i];
    return room;
  }

  private encode(gathered: readonly Gathered[], count: number): number {
    const { bytes, separator } = this;
    const out = viewOf(bytes);
    const width = this.columns.length;
    const lead = separator[0];
    const long = separator.length > 1;
    let at = this.used;
    for (let i = 0; i < count; i++) {
      for (let c = 0, left = width; c < gathered.length; c++) {
        const { view, starts, ends } = gathered[c];
        if (view) {
          const end = ends[i];
          let from = starts[i];
          do {
            out.setInt32(at, view.getInt32(from, true), true);
            out.setInt32(at + 4, view.getInt32(from + 4, true), true);
            from += 8;
            at += 8;
          } while (from < end);
          at -= from - end;
        } else at = writeInteger(bytes, at, starts[i]);
        if (--left === 0) {
          bytes[at++] = 10;
          left = width;
        } else if (long) {
          bytes.set(separator, at);
          at += separator.length;
        } else bytes[at++] = lead;
      }
    }
    return at;
  }
}

function writeInteger(bytes: Uint8Array, at: number, value: number): number {
  let end = at + 1;
  for (let limit = 10; limit <= value; limit *= 10) end++;
  for (let i = end - 1, left = value; i >= at; i--) {
    const rest = (left / 10) | 0;
    bytes[i] = 48 + left - 10 * rest;
    left = rest;
  }
  return end;
}
