import { datasetOf, DEFAULT_MISSING } from "../../../src/engine/columns/dataset.ts";
import { valueOf } from "../../../src/engine/columns/dictionary.ts";
import { associate, Linkage } from "../../../src/engine/columns/linkage.ts";
import type { Variable } from "../../../src/engine/columns/variable.ts";
import type { Feature } from "../../../src/engine/graded/columns/features.ts";
import { rulerOf } from "../../../src/engine/graded/levels/measures.ts";

export const linkageOf = (names: string[], a: string[][], b: string[][]) =>
  new Linkage(datasetOf(names, a), datasetOf(names, b), associate(names, names), DEFAULT_MISSING);

export const variableOf = (a: string[], b = a) =>
  linkageOf(
    ["x"],
    a.map((v) => [v]),
    b.map((v) => [v]),
  ).variable("x");

export const shown = (variable: Variable, side: "a" | "b") =>
  [...variable[side]].map((code) => (code < 0 ? "" : valueOf(variable.dictionary, code)));

/** The distances of two codes, by the name of the measure. */
export function distancesOf(feature: Feature, x: number, y: number) {
  const { names, measure } = rulerOf(feature);
  const distances = names.map(() => new Float64Array(1));
  measure(Int32Array.of(x), Int32Array.of(y), distances);
  return Object.fromEntries(names.map((name, k) => [name, distances[k][0]]));
}
