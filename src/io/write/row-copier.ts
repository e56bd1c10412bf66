import { gatherInto } from "../../engine/columns/arrays.ts";
import { type Dictionary, viewOf } from "../../engine/columns/dictionary.ts";
import { type Cells, type Frame, sliceFrame } from "../../engine/columns/frame.ts";
import { type Kernel, newKernel } from "../../engine/kernel.ts";

/** The kernel's memory. Pages that are never written are never allocated. */
const MEMORY = 96 << 20;
/** The part of it that whole dictionaries may take. The rest is for one batch of rows. */
const FOR_DICTIONARIES = 64 << 20;
/** A dictionary is copied whole unless it has more bytes than this for each row to be written. */
const MOST_PER_ROW = 200;
/** So many rows meet a column's common values again while those are in the processor's cache. */
const BATCH_CELLS = 1 << 20;
/** Text is passed on in pieces that are still in the processor's cache. */
const PIECE = 1 << 18;
/** The words that describe a column, and the bytes by which a copy may overrun. See assembly/rows.ts. */
const COLUMN = 4;
const OVERRUN = 64;

/** The addresses of a dictionary's offsets and bytes. */
type Placed = [offsets: number, bytes: number];

/** Turns rows into text by the kernel, which can only read what has been copied into its memory. */
export class RowCopier {
  private readonly bytes: Uint8Array;
  private readonly words: Int32Array;
  private free = 0;

  private constructor(private readonly kernel: Kernel) {
    this.bytes = new Uint8Array(kernel.buffer);
    this.words = new Int32Array(kernel.buffer);
  }

  private static own?: RowCopier;

  /** This thread's, if it has the kernel. */
  static get(): RowCopier | undefined {
    const kernel = RowCopier.own ? undefined : newKernel(MEMORY);
    return (RowCopier.own ??= kernel && new RowCopier(kernel));
  }

  /**
   * `endings` follow the cells of a row, and have four bytes at most. `emit` gets the text of some rows, and
   * `emitLong` each row that is too long for the kernel.
   */
  write(
    frame: Frame,
    endings: readonly Uint8Array[],
    emit: (text: Uint8Array, rows: number) => void,
    emitLong: (row: number) => void,
  ): void {
    this.free = 0;
    this.take(4 * COLUMN * endings.length);
    endings.forEach((ending, c) => {
      this.bytes.set(ending, 4 * (COLUMN * c + 2));
      this.words[COLUMN * c + 3] = ending.length;
    });
    const out = this.take(PIECE + OVERRUN);
    const whole = this.placeDictionaries(frame);
    const { free } = this;
    let size = Math.ceil(BATCH_CELLS / endings.length);
    for (let first = 0; first < frame.length;) {
      const { length, cells } = sliceFrame(frame, first, first + size);
      this.free = free;
      const placed = cells.every((column, c) => this.placeColumn(column, c, length, whole));
      if (!placed && length > 1) {
        size = Math.ceil(length / 4);
        continue;
      }
      for (let row = 0; row < length;) {
        const next = placed ? this.kernel.writeRows(row, length, cells.length, out, out + PIECE) : row;
        if (next > row) emit(this.bytes.subarray(out, this.kernel.endOfRows()), next - row);
        else emitLong(first + row);
        row = Math.max(next, row + 1);
      }
      first += length;
    }
  }

  /** The address of so many free bytes. */
  private take(bytes: number): number {
    const at = this.free;
    this.free += 4 * Math.ceil(bytes / 4);
    return at;
  }

  private ints(count: number): Int32Array {
    return new Int32Array(this.bytes.buffer, this.take(4 * count), count);
  }

  /** The smallest first, as far as they fit. */
  private placeDictionaries({ length, cells }: Frame): Map<Dictionary, Placed> {
    const sizeOf = ({ size, offsets }: Dictionary): number => 4 * (size + 1) + offsets[size];
    const all = new Set(cells.flatMap(({ dictionary }) => dictionary ?? []));
    const whole = new Map<Dictionary, Placed>();
    for (const dictionary of [...all].sort((x, y) => sizeOf(x) - sizeOf(y))) {
      if (sizeOf(dictionary) > Math.min(FOR_DICTIONARIES - this.free, MOST_PER_ROW * length)) break;
      const { size, offsets, bytes } = dictionary;
      const placed: Placed = [this.take(4 * (size + 1)), this.take(offsets[size])];
      this.words.set(offsets.subarray(0, size + 1), placed[0] / 4);
      this.bytes.set(bytes.subarray(0, offsets[size]), placed[1]);
      whole.set(dictionary, placed);
    }
    return whole;
  }

  /** Collects the text of one column of a batch. False if memory has no room for it. */
  private placeColumn(column: Cells, c: number, count: number, whole: Map<Dictionary, Placed>): boolean {
    const { values, rows, dictionary } = column;
    const room = MEMORY - OVERRUN - this.free - 8 * (count + 1);
    if (room < 0) return false;
    const codes = this.ints(count);
    if (rows) gatherInto(codes, values, rows, count);
    else codes.set(values.subarray(0, count));
    if (!dictionary) {
      this.words.set([codes.byteOffset, 0], COLUMN * c);
      return true;
    }
    const places = this.ints(count + 1);
    const placed = whole.get(dictionary);
    const length = placed
      ? this.kernel.placeValues(codes.byteOffset, count, placed[0], places.byteOffset, room)
      : placeValues(codes, dictionary.offsets, places);
    if (length < 0 || length > room) return false;
    const text = this.take(length);
    if (placed) this.kernel.copyValues(codes.byteOffset, count, placed[1], places.byteOffset, text);
    else copyValues(codes, viewOf(dictionary.bytes), places, viewOf(this.bytes.subarray(text)));
    this.words.set([places.byteOffset, text], COLUMN * c);
    return true;
  }
}

// The kernel's functions of these names, for a dictionary that lies outside its memory.

function placeValues(codes: Int32Array, offsets: Int32Array, places: Int32Array): number {
  gatherInto(places.subarray(1), offsets.subarray(1), codes, codes.length);
  gatherInto(codes, offsets, codes, codes.length);
  let total = (places[0] = 0);
  for (let i = 0; i < codes.length; i++) places[i + 1] = total += places[i + 1] - codes[i];
  return total;
}

function copyValues(starts: Int32Array, bytes: DataView, places: Int32Array, text: DataView): void {
  for (let i = 0; i < starts.length; i++) {
    for (let from = starts[i], to = places[i], end = places[i + 1]; to < end; from += 8, to += 8) {
      text.setInt32(to, bytes.getInt32(from, true), true);
      text.setInt32(to + 4, bytes.getInt32(from + 4, true), true);
    }
  }
}
