import { closeSync, existsSync, openSync, readSync } from "node:fs";
import type { Dataset } from "../engine/columns/dataset.ts";
import { InputError } from "../engine/errors.ts";
import { itemTask } from "../engine/worker-pool.ts";
import { readStored } from "../io/read/files.ts";
import { CONFLICT_MARKER } from "./format.ts";

interface StoredTable {
  path: string;
  sha256: string;
}

const REMEDY = 'Restore it from git or a backup, or rebuild the tables with "relais run".';

/** Reads a table of the project, and refuses one that is not as it was written. */
export const loadTableTask = itemTask(
  "load table",
  async ({ path, sha256 }: StoredTable, advance): Promise<Dataset> => {
    if (!existsSync(path)) throw new InputError(`The table ${path} is missing. ${REMEDY}`);
    const read = await readStored(path).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
    });
    advance(1);
    if (read?.sha256 === sha256) return read.dataset;
    const fault = hasConflict(path) ? "holds git conflict markers" : "was changed outside relais";
    throw new InputError(`The table ${path} ${fault}. ${REMEDY}`);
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
