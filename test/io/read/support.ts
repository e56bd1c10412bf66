import { join } from "node:path";
import { cellOf, type Dataset } from "../../../src/engine/columns/dataset.ts";
import { readDataset, type ReadOptions } from "../../../src/io/read/files.ts";
import { scratch } from "../../support/scratch.ts";

/** The column names, then each record. */
export const gridOf = ({ keys, columns }: Dataset) => [
  columns.map(({ name }) => name),
  ...Array.from(keys, (_, row) => columns.map((column) => cellOf(column, row))),
];

export const fileOf = (content: string | Uint8Array) => join(scratch({ "in.txt": content }), "in.txt");

export async function read(content: string | Uint8Array, options: ReadOptions = {}) {
  const { dataset, detected, sha256 } = await readDataset(fileOf(content), options);
  return {
    grid: gridOf(dataset),
    keys: [...dataset.keys],
    ...detected,
    notes: detected.notes.join("\n"),
    sha256,
  };
}

export const grid = async (content: string | Uint8Array, options?: ReadOptions) =>
  (await read(content, options)).grid;
