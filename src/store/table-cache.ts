// A large table as it lies in memory, so that opening a project need not parse it. The key is the checksum of its CSV.

import { gather, sharedBytes, sharedInts } from "../engine/columns/arrays.ts";
import type { Cells, Frame } from "../engine/columns/frame.ts";
import { readCache, writeCache } from "./cache-file.ts";

/** For each column that has a dictionary, its values and their bytes. */
interface Sizes {
  length: number;
  dictionaries: ([size: number, bytes: number] | null)[];
}

const partsOf = (cells: readonly Cells[]): (Int32Array | Uint8Array)[] =>
  cells.flatMap(({ values, dictionary }) =>
    dictionary ? [values, dictionary.offsets, dictionary.bytes] : [values],
  );

/** Some rows of a data set are not cached, as their dictionaries hold the values of the other rows too. */
export function cacheFrame(path: string, key: string, { length, cells }: Frame): void {
  if (cells.some(({ rows, dictionary }) => rows && dictionary)) return;
  const whole = cells.map(({ values, rows, dictionary }) => ({
    values: rows ? gather(values, rows) : values,
    dictionary,
  }));
  const dictionaries = cells.map(({ dictionary }) =>
    dictionary ? [dictionary.size, dictionary.bytes.length] : null,
  );
  writeCache(path, key, { length, dictionaries }, partsOf(whole));
}

export const cachedFrame = (path: string, key: string): Frame | undefined =>
  readCache(path, key, ({ length, dictionaries }: Sizes) => {
    const cells = dictionaries.map((sizes): Cells => ({
      values: sharedInts(length),
      ...(sizes && {
        dictionary: { size: sizes[0], offsets: sharedInts(sizes[0] + 1), bytes: sharedBytes(sizes[1]) },
      }),
    }));
    return { value: { length, cells }, parts: partsOf(cells) };
  });
