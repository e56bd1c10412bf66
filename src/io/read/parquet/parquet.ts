import { brotliDecompressSync, gunzipSync } from "node:zlib";
import {
  asyncBufferFromFile,
  type ColumnData,
  type Compressors,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
} from "hyparquet";
import { compressors, decompressZstd } from "hyparquet-compressors";
import { sequence } from "../../../engine/columns/arrays.ts";
import { cleanValue } from "../../../engine/columns/dataset.ts";
import { InputError } from "../../../engine/errors.ts";
import { printable, quoted } from "../../../engine/words.ts";
import type { Batch } from "../batch.ts";
import { BatchWriter } from "../batch-writer.ts";
import { damaged } from "../faults.ts";
import { SAMPLE_ROWS } from "../header.ts";
import { checkExpansion, checkWidth } from "../limits.ts";
import type { HeadedRows } from "../table.ts";
import { cellWriter, PARSERS, undecoded } from "./cells.ts";

const KIND = "Parquet file";

/** Reads a row group at a time, and within it a column at a time, so that few strings exist at once. */
export const openParquet = (path: string): Promise<HeadedRows> => open(path).catch(damaged(KIND));

async function open(path: string): Promise<HeadedRows> {
  const file = await asyncBufferFromFile(path);
  const stored = await parquetMetadataAsync(file);
  const metadata = { ...stored, schema: stored.schema.map(undecoded) };
  const fields = parquetSchema(stored).children;
  const flat = fields.filter(
    ({ children, element }) => children.length === 0 && element.repetition_type !== "REPEATED",
  );
  const nested = fields
    .filter((field) => !flat.includes(field))
    .map(({ element }) => quoted(printable(element.name)));
  const columns = flat.map(({ element }) => element);
  if (columns.length === 0) throw new InputError("The Parquet file has no column of plain values.");
  if (new Set(columns.map(({ name }) => name)).size < columns.length) {
    throw new InputError("Two columns of the Parquet file have the same name. Rename one.");
  }
  checkWidth(columns.length);
  // Run-length encoding lets a tiny file claim any number of rows, so check the memory that they would take.
  const rows = metadata.row_groups.reduce((sum, group) => sum + Math.abs(Number(group.num_rows)), 0);
  let unpacked = rows * columns.length * Int32Array.BYTES_PER_ELEMENT;
  checkExpansion(file.byteLength, unpacked);
  const unpackers = boundedUnpackers(file.byteLength);

  async function readRows(rowStart: number, count: number): Promise<Batch> {
    const writer = new BatchWriter(sequence(count, rowStart + 2), columns.length);
    for (const [column, element] of columns.entries()) {
      const chunks: ColumnData[] = [];
      await parquetRead({
        ...{ file, metadata, rowStart, rowEnd: rowStart + count, columns: [element.name] },
        ...{
          compressors: unpackers,
          parsers: PARSERS as never,
          utf8: false,
          onChunk: (chunk) => chunks.push(chunk),
        },
      });
      const write = cellWriter(element);
      let filled = 0;
      // A chunk is a whole page, which may reach beyond the rows that were asked for.
      for (const { columnData, rowStart: from } of chunks) {
        for (
          let row = Math.max(0, from - rowStart);
          row < Math.min(count, from - rowStart + columnData.length);
          row++
        ) {
          const value = columnData[row + rowStart - from];
          if (value !== null && value !== undefined) writer.set(row, column, write(value));
          if (++filled % 64 === 0) checkExpansion(file.byteLength, unpacked + writer.size);
        }
      }
      if (filled !== count) throw new Error("a column has the wrong length");
    }
    unpacked += writer.size;
    return writer.batch;
  }
  async function* batches(): AsyncGenerator<Batch> {
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Math.abs(Number(group.num_rows));
      while (rowStart < rowEnd) {
        // The first rows are a batch of their own, so that a preview need not wait for their whole row group.
        const count = Math.min(rowEnd - rowStart, rowStart === 0 ? SAMPLE_ROWS : Infinity);
        yield await readRows(rowStart, count).catch(damaged(KIND));
        rowStart += count;
      }
    }
  }
  return {
    header: columns.map(({ name }) => cleanValue(name)),
    batches: batches(),
    detected: () => ({
      description: "Parquet",
      notes:
        nested.length > 0
          ? [`Columns of lists or structures were left out: ${nested.slice(0, 10).join(", ")}.`]
          : [],
    }),
  };
}

/** Each page declares its size, which is checked before any room is made for it. */
function boundedUnpackers(fileSize: number): Compressors {
  const all: Compressors = {
    ...compressors,
    ZSTD: (input, length) => decompressZstd(input, new Uint8Array(length)),
    GZIP: (input, length) => gunzipSync(input, { maxOutputLength: length || 1 }),
    BROTLI: (input, length) => brotliDecompressSync(input, { maxOutputLength: length || 1 }),
  };
  let unpacked = 0;
  return Object.fromEntries(
    Object.entries(all).map(([codec, unpack]) => [
      codec,
      (input: Uint8Array, length: number) => {
        checkExpansion(fileSize, (unpacked += length));
        return unpack(input, length);
      },
    ]),
  );
}
