import { createHash } from "node:crypto";
import { closeSync, createReadStream, existsSync, openSync, readSync, rmSync } from "node:fs";
import { type Frame, recordFrame } from "../engine/columns/frame.ts";
import type { HeldTable } from "../engine/columns/table.ts";
import { InputError } from "../engine/errors.ts";
import { itemTask } from "../engine/worker-pool.ts";
import { readStored } from "../io/read/files.ts";
import { CSV } from "../io/write/escape.ts";
import { writeTable } from "../io/write/files.ts";
import { CONFLICT_MARKER } from "./format.ts";
import { cachedFrame, cacheFrame } from "./table-cache.ts";

interface StoredTable {
  path: string;
  sha256: string;
  cache: string;
  /** Whether git leaves it out, so that a clone lacks it. */
  ignored: boolean;
}

const REMEDY = 'Restore it from git or a backup, or rebuild the tables with "relais run".';
const REBUILD =
  'It holds values of records, so it is not in git. Put the source files where project.json names them, and rebuild it with "relais run".';

/** Below this many rows a table is parsed at once, and is not cached. */
const CACHED_ROWS = 100_000;

/** Gives the checksum. */
export const saveTableTask = itemTask(
  "save table",
  ({ path, table, cache }: { path: string; table: HeldTable; cache: string }, advance) => {
    const sha256 = writeTable({ path, table, format: CSV, checksum: true }, advance);
    rmSync(cache, { force: true });
    if (table.frame.length >= CACHED_ROWS) cacheFrame(cache, sha256, table.frame);
    return sha256;
  },
);

async function checksumOf(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk);
  return hash.digest("hex");
}

/**
 * Reads a table of the project, and refuses one that is not as it was written. The numbers of its rows may come before its columns.
 */
export const loadTableTask = itemTask(
  "load table",
  async ({ path, sha256, cache, ignored }: StoredTable, advance): Promise<Frame> => {
    const remedy = ignored ? REBUILD : REMEDY;
    if (!existsSync(path)) throw new InputError(`The table ${path} is missing. ${remedy}`);
    const cached = cachedFrame(cache, sha256);
    if (cached && (await checksumOf(path)) === sha256) return cached;
    const read = await readStored(path).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
    });
    advance(1);
    if (read?.sha256 === sha256) return recordFrame(read.dataset);
    const fault = hasConflict(path) ? "holds git conflict markers" : "was changed outside relais";
    throw new InputError(`The table ${path} ${fault}. ${remedy}`);
  },
);

function hasConflict(path: string): boolean {
  const descriptor = openSync(path, "r");
  const chunk = Buffer.alloc(1 << 20);
  try {
    // Chunks overlap, so that no marker is cut in two.
    for (
      let at = 0, read;
      (read = readSync(descriptor, chunk, 0, chunk.length, at)) > 0;
      at += chunk.length - 16
    ) {
      if (CONFLICT_MARKER.test(chunk.toString("latin1", 0, read))) return true;
    }
    return false;
  } finally {
    closeSync(descriptor);
  }
}
