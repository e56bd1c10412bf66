import { createHash } from "node:crypto";
import { appendFileSync, closeSync, mkdirSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import type { Table } from "../../engine/columns/table.ts";
import { itemTask } from "../../engine/worker-pool.ts";
import { encodeTable } from "./encoder.ts";
import type { TextFormat } from "./escape.ts";
import { prepareFile, putInPlace } from "./replacing.ts";

/** Writes all the bytes, waiting where a pipe is full. */
export function writeFully(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

export function appendFile(from: string, to: string): void {
  const chunk = Buffer.allocUnsafe(1 << 20);
  const source = openSync(from, "r");
  try {
    for (let length; (length = readSync(source, chunk)) > 0;) appendFileSync(to, chunk.subarray(0, length));
  } finally {
    closeSync(source);
  }
}

export interface TableFile {
  path: string;
  table: Table;
  format: TextFormat;
  checksum: boolean;
}

/** Gives the SHA-256 of what it wrote, if asked. */
export function writeTable(
  { path, table, format, checksum }: TableFile,
  advance?: (rows: number) => void,
): string {
  const hash = createHash("sha256");
  const descriptor = openSync(path, "w");
  try {
    const emit = (bytes: Uint8Array): void => {
      if (checksum) hash.update(bytes);
      writeFully(descriptor, bytes);
    };
    encodeTable(table, format, emit, advance);
  } catch (error) {
    throw Object.assign(error as Error, { message: `${(error as Error).message} '${path}'` });
  } finally {
    closeSync(descriptor);
  }
  return checksum ? hash.digest("hex") : "";
}

export const writeTableTask = itemTask("write table", (file: TableFile, advance) =>
  writeTable(file, advance),
);

/** Has `write` make a file under another name, so that the target appears whole or not at all. */
export async function replaceFile(path: string, write: (partial: string) => unknown): Promise<void> {
  mkdirSync(dirname(path), { recursive: true });
  try {
    await write(prepareFile(`${path}.partial`, path));
    putInPlace(`${path}.partial`, path);
  } finally {
    rmSync(`${path}.partial`, { force: true });
  }
}
