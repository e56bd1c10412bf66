import { type Kernel, newKernel } from "../../engine/kernel.ts";
import type { Batch } from "./batch.ts";

/** The sizes of text that are worth copying to the kernel, and that it has room for. No field of so little is too long. */
const [LEAST, MOST] = [1 << 16, 1 << 19];
// After the text come the starts of the fields, their ends, and the ends of the rows.
const [STARTS, ENDS, FIRSTS, MEMORY] = [0, 1, 2, 3].map((arrays) => MOST + 16 + 4 * MOST * arrays);

let kernel: Kernel | undefined;

/** Splits the rows that need no special care by the kernel, as assembly/fields.ts describes. One is in use at a time. */
export class PlainRows {
  /** Where the rows last taken end. */
  end = 0;

  private constructor(
    private readonly kernel: Kernel,
    private readonly batch: Batch,
    private readonly length: number,
    private readonly separator: number,
  ) {
    new Uint8Array(kernel.buffer).set(batch.bytes.subarray(0, length));
  }

  /** For the first `length` bytes of a batch; undefined where the kernel cannot help. */
  static of(batch: Batch, length: number, separator: number): PlainRows | undefined {
    if (length < LEAST || length > MOST || !(kernel ??= newKernel(MEMORY))) return undefined;
    return new PlainRows(kernel, batch, length, separator);
  }

  /** Adds the plain rows from `at` on to the `count` that the batch has, and gives their number. */
  take(at: number, count: number): number {
    const { kernel, batch } = this;
    const field = batch.firsts[count];
    const rows = kernel.splitPlainRows(at, this.length, this.separator, field, STARTS, ENDS, FIRSTS);
    this.end = kernel.endOfPlainRows();
    if (rows === 0) return 0;
    batch.firsts.set(new Int32Array(kernel.buffer, FIRSTS, rows), count + 1);
    const fields = batch.firsts[count + rows] - field;
    batch.starts.set(new Int32Array(kernel.buffer, STARTS + 4 * field, fields), field);
    batch.ends.set(new Int32Array(kernel.buffer, ENDS + 4 * field, fields), field);
    return rows;
  }
}
