// Typed arrays in a file under .cache/. Such a file is not versioned, and is never needed: one that is absent, damaged
// or made for something else (another `key`) is passed over. Only its owner can read it, whatever the mode of the table that it stands for.
import { closeSync, mkdirSync, openSync, readSync } from "node:fs";
import { dirname } from "node:path";
import { crc32 } from "node:zlib";
import { writeFully } from "../io/write/files.ts";
import { prepareFile } from "../io/write/replacing.ts";

type Part = Uint8Array | Int32Array | Float64Array;

const LENGTH_BYTES = 4;
const LONGEST_HEADER = 1 << 24;

const bytesOf = (part: Part): Uint8Array => new Uint8Array(part.buffer, part.byteOffset, part.byteLength);

const checksum = (parts: readonly Part[]): number =>
  parts.reduce((crc: number, part) => (part.length ? crc32(bytesOf(part), crc) : crc), 0);

function withFile<T>(path: string, flags: string, use: (descriptor: number) => T): T | undefined {
  let descriptor;
  try {
    if (flags === "w") {
      mkdirSync(dirname(path), { recursive: true });
      prepareFile(path);
    }
    return use((descriptor = openSync(path, flags)));
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** `about` is whatever a reader needs to make room for the parts. */
export function writeCache(path: string, key: string, about: unknown, parts: readonly Part[]): void {
  withFile(path, "w", (descriptor) => {
    const header = Buffer.from(JSON.stringify({ key, about, crc: checksum(parts) }));
    for (const part of [Int32Array.of(header.length), header, ...parts])
      writeFully(descriptor, bytesOf(part));
  });
}

/** `make` gives an empty value, with its parts in the order that they were written; or nothing, to pass the file over. */
export function readCache<About, T>(
  path: string,
  key: string,
  make: (about: About) => { value: T; parts: readonly Part[] } | undefined,
): T | undefined {
  return withFile(path, "r", (descriptor) => {
    const fill = <P extends Part>(part: P): P => (readSync(descriptor, bytesOf(part)), part);
    const length = fill(Buffer.alloc(LENGTH_BYTES)).readUInt32LE();
    const header = JSON.parse(fill(Buffer.alloc(Math.min(length, LONGEST_HEADER))).toString());
    const made = header.key === key ? make(header.about) : undefined;
    return made && checksum(made.parts.map(fill)) === header.crc ? made.value : undefined;
  });
}
