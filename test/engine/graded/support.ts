import { datasetOf, DEFAULT_MISSING } from "../../../src/engine/columns/dataset.ts";
import { valueOf } from "../../../src/engine/columns/dictionary.ts";
import { associate, Linkage } from "../../../src/engine/columns/linkage.ts";
import type { Variable } from "../../../src/engine/columns/variable.ts";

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
