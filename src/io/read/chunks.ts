import { readSync } from "node:fs";
import { open } from "node:fs/promises";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { checkExpansion } from "./limits.ts";

/** Small enough that a chunk and its field positions stay in the processor's cache. */
export const CHUNK_BYTES = 256 * 1024;

export type Chunks = AsyncGenerator<Buffer, void>;

/**
 * The file's bytes. Every chunk but the last is full, and `observe` sees each one. A chunk lasts until the next is asked
 * for. The calling thread reads it, as another would have to wait for a free core first.
 */
export async function* fileChunks(path: string, observe?: (chunk: Buffer) => void): Chunks {
  const file = await open(path);
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  try {
    for (let length = CHUNK_BYTES; length === CHUNK_BYTES;) {
      length = 0;
      for (let got = -1; got !== 0 && length < CHUNK_BYTES; length += got)
        got = readSync(file.fd, chunk, length, CHUNK_BYTES - length, null);
      observe?.(chunk.subarray(0, length));
      yield chunk.subarray(0, length);
    }
  } finally {
    await file.close();
  }
}

/** Reads the first chunk without consuming it: returns that chunk, and a generator of all the chunks. */
export async function peek(chunks: Chunks): Promise<[Buffer, Chunks]> {
  const first = (await chunks.next()).value ?? Buffer.alloc(0);
  async function* all(): Chunks {
    yield first;
    yield* chunks;
  }
  return [first, all()];
}

export const beginsWith = (bytes: Buffer, mark: string): boolean =>
  bytes.toString("latin1", 0, mark.length) === mark;

export async function* gunzip(chunks: Chunks): Chunks {
  const stream = createGunzip({ chunkSize: CHUNK_BYTES });
  // The stream must not close the file: bytes after the last member still belong to its checksum. It reads
  // ahead, so it gets copies.
  async function* borrowed(): Chunks {
    for (let chunk; (chunk = (await chunks.next()).value);) yield Buffer.from(chunk);
  }
  // An error on either side destroys the stream, and so is thrown by the loop below.
  pipeline(Readable.from(borrowed(), { highWaterMark: 1 }), stream, () => undefined);
  let unpacked = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    checkExpansion(stream.bytesWritten, (unpacked += chunk.length));
    yield chunk;
  }
}
