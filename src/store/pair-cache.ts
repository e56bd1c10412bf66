// The scored pairs, kept so that a change of threshold compares nothing again. The key stands for the model.
import { join } from "node:path";
import { sharedFloats, sharedInts } from "../engine/columns/arrays.ts";
import type { ScoredFrom } from "../engine/model/decision-model.ts";
import { readCache, writeCache } from "./cache-file.ts";

const pathIn = (folder: string): string => join(folder, ".cache", "pairs");

export function cachePairs(folder: string, key: string, { floor, pairs: { a, b, r, p } }: ScoredFrom): void {
  writeCache(pathIn(folder), key, { floor, length: a.length }, [a, b, r, p]);
}

export const cachedPairs = (folder: string, key: string, wanted: number): ScoredFrom | undefined =>
  readCache(pathIn(folder), key, ({ floor, length }: { floor: number; length: number }) => {
    if (floor > wanted) return undefined;
    const pairs = {
      a: sharedInts(length),
      b: sharedInts(length),
      r: sharedFloats(length),
      p: sharedFloats(length),
    };
    return { value: { floor, pairs }, parts: Object.values(pairs) };
  });
