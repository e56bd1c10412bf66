import fc from "fast-check";
import { datasetOf, DEFAULT_MISSING } from "../../../src/engine/columns/dataset.ts";
import { associate, Linkage } from "../../../src/engine/columns/linkage.ts";
import type { Layout } from "../../../src/engine/space/layout.ts";
import type { SpaceSettings } from "../../../src/engine/space/method.ts";
import { findSpaceMethod } from "../../../src/engine/space/registry.ts";
import { visitAll } from "../../../src/engine/space/visit.ts";
import { singleThread, type WorkerPool } from "../../../src/engine/worker-pool.ts";

/** Rows of the columns x, y and z. Without `b`, the file is deduplicated. */
export interface Files {
  a: string[][];
  b?: string[][];
}

export const NAMES = ["x", "y", "z"];
export const isMissing = (value: string) => value === "" || value === "NA";

export function linkageOf({ a, b }: Files) {
  const first = datasetOf(NAMES, a);
  return new Linkage(first, b ? datasetOf(NAMES, b) : first, associate(NAMES, NAMES), DEFAULT_MISSING);
}

export function filesOf(value: fc.Arbitrary<string>, maxLength: number): fc.Arbitrary<Files> {
  const cell = fc.oneof({ arbitrary: value, weight: 6 }, { arbitrary: fc.constantFrom("", "NA"), weight: 1 });
  const rows = fc.array(fc.tuple(cell, cell, cell), { maxLength, size: "max" });
  return fc.record({ a: rows, b: fc.option(rows, { nil: undefined, freq: 2 }) });
}

/** The cross product, each pair with its two records. */
export function allPairs(files: Files) {
  return files.a.flatMap((first, a) =>
    (files.b ?? files.a).flatMap((second, b) => (files.b || a < b ? [{ a, b, first, second }] : [])),
  );
}

export const pairNames = (pairs: { a: number; b: number }[]) => pairs.map(({ a, b }) => `${a}-${b}`).sort();

export function pairsOf(layout: Layout) {
  const pairs: { a: number; b: number; group: number }[] = [];
  visitAll(layout, { pair: (a, b, group) => pairs.push({ a, b, group }) });
  return pairs;
}

export async function lay(method: string, files: Files, settings: Partial<SpaceSettings> = {}) {
  return findSpaceMethod(method).lay(linkageOf(files), settings as SpaceSettings, singleThread);
}

/** Deals the parts out as three threads might take them, each with its own copy of the input. */
export const threeThreads: WorkerPool = {
  run: (task, input, job) =>
    Promise.all(
      [2, 0, 1].map((thread) => {
        const parts = [...Array(job.parts).keys()].filter((part) => part % 3 === thread);
        return task.run(structuredClone(input), { parts, advance() {} });
      }),
    ),
};
