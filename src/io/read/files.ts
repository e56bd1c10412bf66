import { createHash } from "node:crypto";
import { stat } from "node:fs/promises";
import { cellOf, type Dataset } from "../../engine/columns/dataset.ts";
import { InputError } from "../../engine/errors.ts";
import type { Row } from "./batch.ts";
import { type Chunks, fileChunks } from "./chunks.ts";
import { Decoder } from "./encoding.ts";
import { reading } from "./faults.ts";
import { openSource } from "./formats.ts";
import { MAX_ROW_BYTES, tooLarge } from "./limits.ts";
import { listRows, readRecords } from "./records.ts";
import { parseStored } from "./stored.ts";
import { type Detected, type HeadedRows, type ReadOptions, type Source, tableOf } from "./table.ts";
import { TextWindow } from "./text-window.ts";

export type { Detected, ReadOptions };

/** Gives `read` the file's bytes, and closes the file however that ends. */
function withFile<T>(
  path: string,
  read: (chunks: Chunks) => Promise<T>,
  observe?: (chunk: Buffer) => void,
): Promise<T> {
  const chunks = fileChunks(path, observe);
  return reading(path, () => read(chunks).finally(() => chunks.return()));
}

type WholeReader<T> = (chunks: Chunks, shareRead: () => number) => Promise<T>;

/** Adds the file's checksum to what `read` gives. */
function withWholeFile<T>(
  path: string,
  read: WholeReader<T>,
  advance?: (bytes: number) => void,
): Promise<T & { sha256: string }> {
  const hash = createHash("sha256");
  let done = 0;
  function observe(chunk: Buffer): void {
    hash.update(chunk);
    done += chunk.length;
    advance?.(chunk.length);
  }
  async function readAll(chunks: Chunks): Promise<T & { sha256: string }> {
    const { size } = await stat(path);
    const result = await read(chunks, () => done / size);
    // Workbooks and Parquet are read out of order, so their checksum takes a pass of its own.
    while (!(await chunks.next()).done);
    return { ...result, sha256: hash.digest("hex") };
  }
  return withFile(path, readAll, observe);
}

async function withSource<T>(
  opening: Promise<Source | HeadedRows>,
  read: (source: Source | HeadedRows) => Promise<T>,
): Promise<T> {
  const source = await opening;
  try {
    return await read(source);
  } finally {
    if ("close" in source) await source.close?.();
  }
}

/** Reads a user's file in any format. `advance` is told the size of each piece of the file as it is read. */
export function readDataset(
  path: string,
  options: ReadOptions,
  advance?: (bytes: number) => void,
): Promise<{ dataset: Dataset; detected: Detected; sha256: string }> {
  const read: WholeReader<{ dataset: Dataset; detected: Detected }> = (chunks, shareRead) =>
    withSource(openSource(path, chunks, options, true), (source) =>
      readRecords(tableOf(source, true), { shareRead }),
    );
  return withWholeFile(path, read, advance);
}

/** The lines on which some records of a data set begin. In Parquet, their numbers. */
export function linesOf(path: string, options: ReadOptions, rows: readonly number[]): Promise<number[]> {
  return withFile(path, (chunks) =>
    withSource(openSource(path, chunks, options, true), async (source) => {
      const lines: number[] = [];
      let first = 0;
      for await (const batch of tableOf(source, true).batches) {
        rows.forEach((row, i) => {
          if (row >= first && row < first + batch.count) lines[i] = batch.lines[row - first];
        });
        if ((first += batch.count) > Math.max(...rows)) break;
      }
      return lines;
    }),
  );
}

/** The first records, as `readDataset` gives them. */
export function previewFile(
  path: string,
  options: ReadOptions,
  rows: number,
): Promise<{ names: string[]; rows: string[][]; detected: Detected }> {
  return withFile(path, async (chunks) => {
    const { dataset, detected } = await withSource(openSource(path, chunks, options, true), (source) =>
      readRecords(tableOf(source, true), { most: rows }),
    );
    const { keys, columns } = dataset;
    return {
      names: columns.map(({ name }) => name),
      rows: Array.from(keys.subarray(0, rows), (_, row) => columns.map((column) => cellOf(column, row))),
      detected,
    };
  });
}

/** A marginals, pairs, dictionary or repair file. Without a header the rows may differ in width. */
export function readRows(
  path: string,
  options: ReadOptions,
  header: boolean,
): Promise<{ names: string[]; rows: Row[] }> {
  return withFile(path, (chunks) =>
    withSource(openSource(path, chunks, { ...options, sideFile: true }, header), (source) =>
      listRows(source, header),
    ),
  );
}

/** The lines of a parameter file, in any encoding and with any line ends. */
export function readLines(path: string): Promise<string[]> {
  return withFile(path, async (chunks) => {
    const window = new TextWindow(new Decoder().decodeText(chunks));
    await window.fill(MAX_ROW_BYTES + 1);
    if (!window.last) throw tooLarge(MAX_ROW_BYTES);
    const text = window.text.toString().normalize("NFC");
    if (text.trim() === "") throw new InputError("The file is empty.");
    return text.replace(/(\r\n|\r|\n)$/, "").split(/\r\n|\r|\n/);
  });
}

/** A project's own table: comma-separated UTF-8, with nothing detected, trimmed or skipped. */
export function readStored(path: string): Promise<{ dataset: Dataset; sha256: string }> {
  return withWholeFile(path, async (chunks, shareRead) => ({
    dataset: await parseStored(chunks, shareRead),
  }));
}
