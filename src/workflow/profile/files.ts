import { DEFAULT_MISSING } from "../../engine/columns/dataset.ts";
import { associate, Linkage } from "../../engine/columns/linkage.ts";
import { type HeldTable, tableOf } from "../../engine/columns/table.ts";
import { InputError } from "../../engine/errors.ts";
import type { Shares } from "../../engine/profile/reference.ts";
import { readDataset } from "../../io/read/files.ts";
import { parseSeparator } from "../../io/read/separator.ts";
import { columnNames, sidesOf } from "../data/linkage.ts";
import { measureAccuracy, measureConsistency } from "./indicators.ts";
import { formatIndicator } from "./tables.ts";

/** One or two files with their common columns, for profiling them with no project. */
export async function readLinkage(
  paths: readonly string[],
  separator: string | undefined,
  notice: (text: string) => void,
): Promise<Linkage> {
  const datasets = [];
  for (const path of paths) {
    const { dataset, detected } = await readDataset(path, { separator: parseSeparator(separator ?? "") });
    for (const note of detected.notes) notice(`${path}: ${note}`);
    datasets.push(dataset);
  }
  const [a, b = a] = datasets;
  const common = associate(columnNames(a), columnNames(b));
  if (common.length === 0)
    throw new InputError("The files have no column name in common. Profile each by itself.");
  for (const [i, side] of sidesOf(a === b).entries()) {
    const alone = columnNames(datasets[i]).filter(
      (name) => !common.some((variable) => variable[side] === name),
    );
    if (alone.length > 0) notice(`Left out, as only ${paths[i]} has them: ${alone.join(", ")}`);
  }
  return new Linkage(a, b, common, DEFAULT_MISSING);
}

/** A dictionary for one variable, or the allowed values of two. */
export interface Reference {
  variables: string[];
  file: string;
}

/** Accuracy and consistency against reference files. */
export async function referenceTable(
  linkage: Linkage,
  { accuracy = [], consistency = [] }: { accuracy?: Reference[]; consistency?: Reference[] },
): Promise<HeldTable> {
  const sides = sidesOf(linkage.deduplicate);
  const rows: string[][] = [];
  const add = (indicator: string, variables: string[], shares: Shares): number =>
    rows.push([indicator, variables.join(", "), ...sides.map((side) => formatIndicator(shares[side]))]);
  for (const { variables, file } of accuracy)
    add("accuracy", variables, await measureAccuracy(linkage, variables[0], { file }));
  for (const { variables, file } of consistency)
    add("consistency", variables, await measureConsistency(linkage, [variables[0], variables[1]], { file }));
  return tableOf(["indicator", "variable", ...sides.map((side) => `ds${side}`)], rows);
}
