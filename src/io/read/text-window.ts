import { SLACK } from "../../engine/columns/dictionary.ts";
import { type Batch, emptyBatch } from "./batch.ts";
import { CHUNK_BYTES, type Chunks } from "./chunks.ts";
import { LineError, TextError } from "./faults.ts";
import { longRow, MAX_ROW_BYTES } from "./limits.ts";
import { countLineEnds } from "./quotes.ts";
import type { Tokenizer } from "./tokenizer.ts";

/**
 * A batch sized for the worst case, in which every byte ends a field or a row. That is cheap, since memory
 * pages that are never written are never allocated.
 */
export const batchFor = (bytes: number): Batch => emptyBatch(bytes, bytes + 1, bytes + 1);

/** A window on UTF-8 text that moves on by whole rows. */
export class TextWindow {
  /** Whether the window reaches the end of the text. */
  last = false;
  private batch = batchFor(2 * CHUNK_BYTES);
  private length = 0;

  constructor(private readonly chunks: Chunks) {}

  get text(): Buffer {
    return this.batch.bytes.subarray(0, this.length);
  }

  /** Widens the window, which begins on `line`, to at least `wanted` bytes. */
  async fill(wanted: number, line = 1): Promise<void> {
    try {
      while (!this.last && this.length < wanted) {
        const { value } = await this.chunks.next();
        if (value) this.append(value);
        else this.last = true;
      }
    } catch (error) {
      if (!(error instanceof TextError)) throw error;
      throw new LineError(line + countLineEnds(this.batch.bytes, 0, this.length), error.message);
    }
  }

  skip(bytes: number): void {
    this.batch.bytes.copyWithin(0, bytes, this.length);
    this.length -= bytes;
  }

  async *batches(tokenizer: Tokenizer): AsyncGenerator<Batch, void> {
    do {
      // An incomplete row is tokenized again from its start. Doubling the window keeps that work linear.
      await this.fill(Math.max(CHUNK_BYTES / 2, 2 * this.length), tokenizer.line);
      const taken = tokenizer.split(this.batch, this.length, this.last);
      yield this.batch;
      this.skip(taken);
      if (!this.last && this.length > MAX_ROW_BYTES && !tokenizer.dialect.verbatim)
        throw longRow(tokenizer.line);
    } while (!this.last);
  }

  private append(chunk: Buffer): void {
    if (this.length + chunk.length + SLACK > this.batch.bytes.length) {
      const { text } = this;
      this.batch = batchFor(2 * (this.length + chunk.length));
      this.batch.bytes.set(text);
    }
    this.batch.bytes.set(chunk, this.length);
    this.length += chunk.length;
  }
}
