import { sequence, sharedInts } from "../../engine/columns/arrays.ts";
import type { Column } from "../../engine/columns/dataset.ts";
import { viewOf } from "../../engine/columns/dictionary.ts";
import { DictionaryBuilder } from "../../engine/columns/dictionary-builder.ts";
import type { Batch } from "./batch.ts";
import { RecentValues } from "./recent-values.ts";

export const KEY_NAMES = ["key_dsa", "key_dsb"];
const MAX_GROWTH = 16;
/** Below so many, the kernel is not worth its memory. */
const FEW_RECORDS = 30_000;
const MAX_KEY = 2 ** 31 - 1;

/**
 * Turns batches of records into columns. A first column named as in `KEY_NAMES` supplies the record numbers,
 * provided that it holds strictly increasing positive integers; otherwise it becomes an ordinary column.
 */
export class Collector {
  private readonly builders: DictionaryBuilder[];
  private readonly codes: Int32Array[];
  private recent?: RecentValues;
  /** For each column, the cells that were not among its recent values. */
  private readonly missed: number[];
  private keyed: boolean;
  private lastKey = 0;
  private count = 0;

  /** `shareRead` tells how much of the source has been read, from which the number of records is foreseen. */
  constructor(
    private readonly header: readonly string[],
    private readonly shareRead = (): number => 1,
  ) {
    this.builders = header.map(() => new DictionaryBuilder());
    this.codes = header.map(() => sharedInts(0));
    this.missed = header.map(() => 0);
    this.keyed = KEY_NAMES.includes(header[0]);
  }

  /** Each record of the batch must have a field for every column. */
  add(batch: Batch): void {
    const { count } = batch;
    const { builders } = this;
    if (this.count + count > this.codes[0].length) this.grow(this.count + count);
    if (this.count >= FEW_RECORDS) this.recent ??= RecentValues.for(builders.length);
    const recent = this.recent?.load(batch) ? this.recent : undefined;
    builders.forEach((builder, column) => {
      const codes = this.codes[column].subarray(this.count, this.count + count);
      if (column === 0 && this.keyed && this.readKeys(batch, codes)) return;
      // Where most values are new, or too long, asking for recent ones only adds to the work.
      if (recent && Math.max(builder.size, this.missed[column]) < this.count / 2)
        this.missed[column] += recent.encode(batch, column, builder, codes);
      else {
        const [starts, ends] = [batch.starts.subarray(column), batch.ends.subarray(column)];
        builder.addMany(viewOf(batch.bytes), starts, ends, builders.length, codes);
      }
    });
    this.count += count;
  }

  /** The columns have the header's names; there is one fewer if the first became the keys. */
  finish(firstNumber = 1): { keys: Int32Array; columns: Column[] } {
    const columns = this.header.map((name, index) => ({
      name,
      codes: this.codes[index].subarray(0, this.count),
      dictionary: this.builders[index].finish(),
    }));
    return this.keyed
      ? { keys: columns[0].codes, columns: columns.slice(1) }
      : { keys: sequence(this.count, firstNumber), columns };
  }

  /**
   * Grows the arrays to the number of records estimated for the whole source. Overestimating is cheap, since
   * pages that are never written take no memory, whereas each reallocation copies every code.
   */
  private grow(needed: number): void {
    const factor = Math.min(Math.max(1.1 / this.shareRead(), 1.5), MAX_GROWTH);
    this.codes.forEach((old, column) => {
      this.codes[column] = sharedInts(Math.ceil(factor * needed));
      this.codes[column].set(old.subarray(0, this.count));
      // A column with no repeat so far is an identifier, and will have none.
      if (this.count > 0 && this.builders[column].size === this.count)
        this.builders[column].reserve(this.codes[column].length / 1.1);
    });
  }

  private readKeys({ bytes, starts, ends }: Batch, keys: Int32Array): boolean {
    for (let row = 0, field = 0; row < keys.length; row++, field += this.builders.length) {
      let key = bytes[starts[field]] === 48 ? NaN : 0;
      for (let at = starts[field]; at < ends[field]; at++) {
        key = bytes[at] >= 48 && bytes[at] <= 57 ? 10 * key + bytes[at] - 48 : NaN;
      }
      if (!(key > this.lastKey && key <= MAX_KEY)) return this.giveUpKeys();
      keys[row] = this.lastKey = key;
    }
    return true;
  }

  private giveUpKeys(): false {
    const [keys] = this.codes;
    for (let row = 0; row < this.count; row++) keys[row] = this.builders[0].add(String(keys[row]));
    return (this.keyed = false);
  }
}
