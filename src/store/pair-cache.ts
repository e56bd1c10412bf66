import { closeSync, fstatSync, mkdirSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { sharedFloats, sharedInts } from "../engine/columns/arrays.ts";
import type { ScoredFrom } from "../engine/model/decision-model.ts";
import type { ScoredPairs } from "../engine/model/scored.ts";
import { writeFully } from "../io/write/files.ts";

// The scored pairs, kept so that a change of threshold compares nothing again. The file is not versioned, and
// is never needed: one that is absent, damaged or of another model (another `key`) is passed over.

const HEADER_BYTES = 256;
const PAIR_BYTES = 24;

const pathIn = (folder: string): string => join(folder, ".cache", "pairs");

const bytesOf = ({ a, b, r, p }: ScoredPairs): Uint8Array[] =>
  [a, b, r, p].map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength));

const checksum = (parts: Uint8Array[]): number =>
  parts.reduce((crc, part) => (part.length ? crc32(part, crc) : crc), 0);

function withFile<T>(path: string, flags: string, use: (descriptor: number) => T): T | undefined {
  let descriptor;
  try {
    return use((descriptor = openSync(path, flags)));
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function cachePairs(folder: string, key: string, { floor, pairs }: ScoredFrom): void {
  mkdirSync(join(folder, ".cache"), { recursive: true });
  withFile(pathIn(folder), "w", (descriptor) => {
    const parts = bytesOf(pairs);
    const header = JSON.stringify({ key, floor, crc: checksum(parts) }).padEnd(HEADER_BYTES);
    for (const part of [Buffer.from(header), ...parts]) writeFully(descriptor, part);
  });
}

export function cachedPairs(folder: string, key: string, floor: number): ScoredFrom | undefined {
  return withFile(pathIn(folder), "r", (descriptor) => {
    const start = Buffer.alloc(HEADER_BYTES);
    readSync(descriptor, start);
    const header: { key: string; floor: number; crc: number } = JSON.parse(start.toString());
    if (header.key !== key || header.floor > floor) return undefined;
    const length = Math.floor((fstatSync(descriptor).size - HEADER_BYTES) / PAIR_BYTES);
    const pairs = {
      a: sharedInts(length),
      b: sharedInts(length),
      r: sharedFloats(length),
      p: sharedFloats(length),
    };
    for (const part of bytesOf(pairs)) readSync(descriptor, part);
    return checksum(bytesOf(pairs)) === header.crc ? { floor: header.floor, pairs } : undefined;
  });
}
