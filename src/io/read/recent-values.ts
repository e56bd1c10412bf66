import { zeroed } from "../../engine/columns/arrays.ts";
import { SLACK, viewOf } from "../../engine/columns/dictionary.ts";
import type { DictionaryBuilder } from "../../engine/columns/dictionary-builder.ts";
import { type Kernel, newKernel } from "../../engine/kernel.ts";
import type { Batch } from "./batch.ts";

/** The bytes of text, and so at most the fields, of a batch that the kernel has room for. */
const MOST = 1 << 19;
const SLOT = 32;
const SLOTS_PER_VALUE = 8;
const [MOST_SLOTS, MOST_OF_COLUMN] = [1 << 20, 1 << 17];

// The kernel's memory in bytes, after that which assembly/recent.ts keeps for itself.
const TEXT = 4096;
const [STARTS, ENDS, CODES, GIVEN, MISSED, SLOTS] = [1, 5, 9, 13, 17, 29].map((at) => 2 * TEXT + at * MOST);

/**
 * Stands before the dictionaries of a file's columns. The kernel remembers the codes of recent values, and looks them up
 * several times as fast as a dictionary does. It only repeats what the dictionary has said.
 */
export class RecentValues {
  private readonly words: Int32Array;
  /** For each column, the slots in use. They grow with its values, as untouched memory costs nothing. */
  private readonly used: number[] = [];

  private constructor(
    private readonly kernel: Kernel,
    private readonly width: number,
    private readonly slots: number,
  ) {
    this.words = new Int32Array(kernel.buffer);
  }

  static for(width: number): RecentValues | undefined {
    const slots = Math.min(MOST_OF_COLUMN, 2 ** Math.floor(Math.log2(MOST_SLOTS / width)));
    const kernel = newKernel(SLOTS + SLOT * slots * width);
    return kernel && new RecentValues(kernel, width, slots);
  }

  /** Takes the next batch; false if it is too large. */
  load({ bytes, starts, ends, count }: Batch): boolean {
    const fields = count * this.width;
    if (fields > MOST || bytes.length > MOST + SLACK) return false;
    new Uint8Array(this.kernel.buffer).set(bytes, TEXT);
    this.words.set(starts.subarray(0, fields), STARTS / 4);
    this.words.set(ends.subarray(0, fields), ENDS / 4);
    return true;
  }

  /** Writes the codes of one column of the batch, and gives the number that it had to ask `builder` for. */
  encode({ bytes }: Batch, column: number, builder: DictionaryBuilder, codes: Int32Array): number {
    const { kernel, words, width } = this;
    const slots = SLOTS + SLOT * this.slots * column;
    const used = this.used[column] ?? 0;
    const wanted = Math.min(this.slots, 2 ** (32 - Math.clz32(SLOTS_PER_VALUE * builder.size)));
    if (wanted > used) zeroed(new Uint8Array(kernel.buffer, slots + SLOT * used, SLOT * (wanted - used)));
    const mask = (this.used[column] = Math.max(used, wanted)) - 1;
    const [starts, ends] = [STARTS + 4 * column, ENDS + 4 * column];
    const left = kernel.recallCodes(TEXT, starts, ends, 4 * width, codes.length, slots, mask, CODES, MISSED);
    const missed = words.subarray(MISSED / 4);
    builder.addMany(
      viewOf(bytes),
      missed,
      missed.subarray(1),
      3,
      words.subarray(GIVEN / 4, GIVEN / 4 + left),
    );
    kernel.learnCodes(TEXT, MISSED, GIVEN, left, slots, mask, CODES);
    codes.set(words.subarray(CODES / 4, CODES / 4 + codes.length));
    return left;
  }
}
