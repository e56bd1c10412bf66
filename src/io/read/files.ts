import { createHash } from "node:crypto";
import { cellOf, type Dataset } from "../../engine/columns/dataset.ts";
import { InputError } from "../../engine/errors.ts";
import { filledRows, type Row, usedCells } from "./batch.ts";
import { type Chunks, fileChunks } from "./chunks.ts";
import { Decoder } from "./encoding.ts";
import { reading } from "./faults.ts";
import { openSource } from "./formats.ts";
import { nameColumns } from "./header.ts";
import { MAX_LIST_BYTES, MAX_ROW_BYTES, megabytes } from "./limits.ts";
import { readRecords } from "./records.ts";
import { Scanner } from "./scanner.ts";
import { parseStored } from "./stored.ts";
import { type Detected, type ReadOptions, tableOf } from "./table.ts";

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

/** Reads a user's file in any format. `advance` is told the size of each piece of the file as it is read. */
export async function readDataset(
  path: string,
  options: ReadOptions,
  advance?: (bytes: number) => void,
): Promise<{ dataset: Dataset; detected: Detected; sha256: string }> {
  const hash = createHash("sha256");
  const records = await withFile(
    path,
    async (chunks) => readRecords(tableOf(await openSource(chunks, options, true))),
    (chunk) => {
      hash.update(chunk);
      advance?.(chunk.length);
    },
  );
  return { ...records, sha256: hash.digest("hex") };
}

/** The first records, as `readDataset` gives them. */
export function previewFile(
  path: string,
  options: ReadOptions,
  rows: number,
): Promise<{ names: string[]; rows: string[][]; detected: Detected }> {
  return withFile(path, async (chunks) => {
    const { dataset, detected } = await readRecords(tableOf(await openSource(chunks, options, true)), rows);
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
  return withFile(path, async (chunks) => {
    const source = await openSource(chunks, options, header);
    if (source.sample.length === 0) throw new InputError("The file is empty.");
    const table = header ? tableOf(source) : { ...source, header: [] };
    const rows: Row[] = [];
    let size = 0;
    for await (const batch of table.batches) {
      if (batch.count > 0) size += batch.ends[batch.firsts[batch.count] - 1];
      if (size > MAX_LIST_BYTES) throw tooLarge(MAX_LIST_BYTES);
      for (const row of filledRows(batch, Infinity)) rows.push(row);
    }
    if (!header) {
      const width = rows.reduce((most, row) => Math.max(most, usedCells(row)), 0);
      for (const { cells } of rows) cells.splice(width);
    }
    return { names: nameColumns(table.header, [], []), rows };
  });
}

/** The lines of a parameter file, in any encoding and with any line ends. */
export function readLines(path: string): Promise<string[]> {
  return withFile(path, async (chunks) => {
    const scanner = new Scanner(new Decoder().decode(chunks));
    await scanner.fill(MAX_ROW_BYTES + 1);
    if (!scanner.last) throw tooLarge(MAX_ROW_BYTES);
    const text = scanner.text.toString().normalize("NFC");
    if (text.trim() === "") throw new InputError("The file is empty.");
    return text.replace(/(\r\n|\r|\n)$/, "").split(/\r\n|\r|\n/);
  });
}

/** A project's own table: comma-separated UTF-8, with nothing detected, trimmed or skipped. */
export async function readStored(path: string): Promise<{ dataset: Dataset; sha256: string }> {
  const hash = createHash("sha256");
  const dataset = await withFile(path, parseStored, (chunk) => hash.update(chunk));
  return { dataset, sha256: hash.digest("hex") };
}

const tooLarge = (limit: number): InputError =>
  new InputError(`The file is larger than ${megabytes(limit)}, the limit for a file of this kind.`);
