import { CsvError, parse } from "csv-parse/sync";
import { type Batch, emptyBatch } from "./batch.ts";
import { MAX_FIELD_BYTES, MAX_ROW_BYTES } from "./limits.ts";
import type { TextWindow } from "./text-window.ts";
import type { Tokenizer } from "./tokenizer.ts";

/** The rows of a text that follows RFC 4180 and has one row to a line; undefined for any other. */
function wellFormedRows(text: Buffer, separator: string | undefined): string[][] | undefined {
  try {
    const rows = parse(text, {
      delimiter: separator ?? "\0",
      record_delimiter: ["\r\n", "\n", "\r"],
      relax_column_count: true,
      max_record_size: MAX_FIELD_BYTES,
    });
    // 0x1a is the end-of-file mark of DOS.
    const odd =
      text.includes(0) || text.includes(0x1a) || rows.some((row) => row.some((cell) => /[\r\n]/.test(cell)));
    return odd ? undefined : rows;
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

function batchOfRows(rows: readonly string[][], bytes: number, firstLine: number): Batch {
  const batch = { ...emptyBatch(bytes, bytes + 1, rows.length), count: rows.length };
  let [field, end] = [0, 0];
  rows.forEach((cells, row) => {
    for (const cell of cells) {
      batch.starts[field] = end;
      batch.ends[field++] = end += batch.bytes.write(cell.trim(), end);
    }
    batch.firsts[row + 1] = field;
    batch.lines[row] = firstLine + row;
  });
  return batch;
}

/**
 * The rows of a side file (marginals, pairs, a dictionary or a list), read whole by csv-parse. A file that is
 * large, or has stray quotes, goes to the tokenizer of the data sets, which keeps such quotes as data or
 * names their line.
 */
export async function* sideFileBatches(
  window: TextWindow,
  tokenizer: Tokenizer,
): AsyncGenerator<Batch, void> {
  await window.fill(MAX_ROW_BYTES, tokenizer.line);
  const rows = window.last ? wellFormedRows(window.text, tokenizer.dialect.separator) : undefined;
  if (rows) yield batchOfRows(rows, window.text.length, tokenizer.line);
  else yield* window.batches(tokenizer);
}
