import { brotliDecompressSync, gunzipSync } from "node:zlib";
import {
  asyncBufferFromFile,
  type ColumnData,
  type Compressors,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type SchemaElement,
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
import { cellWriter, isOpaque, PARSERS, undecoded } from "./cells.ts";
import { decompressLz4 } from "./lz4.ts";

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
  const nested = fields.filter((field) => !flat.includes(field)).map(({ element }) => element);
  const plain = flat.map(({ element }) => element);
  const columns = plain.filter((element) => !isOpaque(element));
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

  const unreadable = new Set<number>();

  async function readColumn(writer: BatchWriter, column: number, rowStart: number): Promise<void> {
    const element = columns[column];
    const { count } = writer.batch;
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
  async function readRows(rowStart: number, count: number): Promise<Batch> {
    const writer = new BatchWriter(sequence(count, rowStart + 2), columns.length);
    for (const column of columns.keys()) {
      if (unreadable.has(column)) continue;
      await readColumn(writer, column, rowStart).catch((error: NodeJS.ErrnoException) => {
        // A limit, or a fault of the disk, concerns the whole file.
        if (error instanceof InputError || error.syscall) throw error;
        if (unreadable.add(column).size === columns.length) throw error;
      });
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
    unreadable,
    batches: batches(),
    detected: () => ({
      description: "Parquet",
      notes: [
        ...leftOut("Columns of lists or structures", nested),
        ...leftOut("Columns of geometries or binary documents", plain.filter(isOpaque)),
        ...leftOut(
          "Columns that are damaged, or stored in an unknown way,",
          columns.filter((_, column) => unreadable.has(column)),
        ),
      ],
    }),
  };
}

function leftOut(kind: string, elements: readonly SchemaElement[]): string[] {
  const names = elements.slice(0, 10).map(({ name }) => quoted(printable(name)));
  const more = elements.length > 10 ? ` and ${elements.length - 10} more` : "";
  return names.length > 0 ? [`${kind} were left out: ${names.join(", ")}${more}.`] : [];
}

/** Each page declares its size, which is checked before any room is made for it. */
function boundedUnpackers(fileSize: number): Compressors {
  const all: Compressors = {
    ...compressors,
    LZ4: decompressLz4,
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
        // The dictionary of an empty column is a page of no bytes, which not every decoder accepts.
        return length === 0 ? new Uint8Array(0) : unpack(input, length);
      },
    ]),
  );
}
