import { createHash } from "node:crypto";
import { closeSync, mkdirSync, openSync, rmSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import type { Table } from "../../engine/columns/table.ts";
import { encodeTable } from "./encoder.ts";
import type { TextFormat } from "./escape.ts";
import { prepareFile, putInPlace } from "./replacing.ts";

/** Writes all the bytes, next or at a `position`, and waits where a pipe is full. */
export function writeFully(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(
        descriptor,
        bytes,
        done,
        bytes.length - done,
        position === undefined ? null : position + done,
      );
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

export interface TableFile {
  path: string;
  table: Table;
  format: TextFormat;
  checksum: boolean;
}

/** Gives `write` an open file, and names that in any error. */
export function writingTo(path: string, flags: "w" | "r+", write: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags);
  try {
    write(descriptor);
  } catch (error) {
    throw Object.assign(error as Error, { message: `${(error as Error).message} '${path}'` });
  } finally {
    closeSync(descriptor);
  }
}

/** Gives the SHA-256 of what it wrote, if asked. */
export function writeTable(
  { path, table, format, checksum }: TableFile,
  advance?: (rows: number) => void,
): string {
  const hash = createHash("sha256");
  writingTo(path, "w", (descriptor) => {
    const emit = (bytes: Uint8Array): void => {
      if (checksum) hash.update(bytes);
      writeFully(descriptor, bytes);
    };
    encodeTable(table, format, emit, advance);
  });
  return checksum ? hash.digest("hex") : "";
}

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
