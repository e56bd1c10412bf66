import { SLACK } from "../../engine/columns/dictionary.ts";
import { type Batch, emptyBatch, type Row } from "./batch.ts";
import { LineError } from "./faults.ts";
import { longField, MAX_FIELD_BYTES } from "./limits.ts";

const MAX_BYTES = 2 ** 31 - 1 - SLACK;

/** Fills a batch from strings, in any order, for the sources that are not delimited text. */
export class BatchWriter {
  readonly batch: Batch;
  /** The bytes written so far. */
  size = 0;

  constructor(
    lines: ArrayLike<number>,
    private readonly width: number,
  ) {
    const count = lines.length;
    this.batch = { ...emptyBatch(4096, count * width, count), count };
    this.batch.lines.set(lines);
    for (let row = 0; row <= count; row++) this.batch.firsts[row] = row * width;
  }

  set(row: number, column: number, value: string): void {
    const { batch } = this;
    const text = value.trim();
    if (text.length > MAX_FIELD_BYTES / 3 && Buffer.byteLength(text) > MAX_FIELD_BYTES)
      throw longField(batch.lines[row]);
    if (this.size + 3 * text.length + SLACK > batch.bytes.length) this.grow(this.size + 3 * text.length, row);
    const { bytes } = batch;
    let length = 0;
    for (let code; length < text.length && (code = text.charCodeAt(length)) < 128;)
      bytes[this.size + length++] = code;
    if (length < text.length) length = bytes.write(text, this.size);
    batch.starts[row * this.width + column] = this.size;
    batch.ends[row * this.width + column] = this.size += length;
  }

  private grow(needed: number, row: number): void {
    if (needed > MAX_BYTES)
      throw new LineError(
        this.batch.lines[row],
        "One group of rows holds over 2 GB of text, which is the limit.",
      );
    const bytes = Buffer.alloc(Math.min(2 * needed, MAX_BYTES) + SLACK);
    this.batch.bytes.copy(bytes, 0, 0, this.size);
    this.batch.bytes = bytes;
  }
}

/** A row may have fewer cells than `width`, or gaps among them. */
export function batchOf(rows: readonly Row[], width: number): Batch {
  const writer = new BatchWriter(
    rows.map(({ line }) => line),
    width,
  );
  rows.forEach(({ cells }, row) => cells.forEach((cell, column) => writer.set(row, column, cell)));
  return writer.batch;
}
