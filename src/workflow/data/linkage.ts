import { labelOf, type Side } from "../../engine/columns/association.ts";
import type { Dataset } from "../../engine/columns/dataset.ts";
import { recordFrame } from "../../engine/columns/frame.ts";
import { associate, Linkage } from "../../engine/columns/linkage.ts";
import { type HeldTable, tableOf } from "../../engine/columns/table.ts";
import { counted } from "../../engine/words.ts";
import type { Project } from "../project/project.ts";
import { loadDatasets, saveTables } from "../project/storage.ts";

export const sidesOf = (deduplicate: boolean): Side[] => (deduplicate ? ["a"] : ["a", "b"]);

export const columnNames = ({ columns }: Dataset): string[] => columns.map(({ name }) => name);

/** A data set, or some of its rows, as a table. */
export function recordTable(dataset: Dataset, side: Side, rows?: Int32Array): HeldTable {
  return { columns: [`key_ds${side}`, ...columnNames(dataset)], frame: recordFrame(dataset, rows) };
}

export function linkageOf(project: Project): Promise<Linkage> {
  return project.remember("linkage", "dataset", async () => {
    const [a, b = a] = await loadDatasets(project, project.deduplicate ? ["dsa"] : ["dsa", "dsb"]);
    return new Linkage(a, b, project.data.variables, project.data.missing);
  });
}

/** Makes a linkage the project's own, writing the data sets that changed. */
export async function saveLinkage(
  project: Project,
  linkage: Linkage,
  changed: readonly Side[],
): Promise<void> {
  project.data.variables = [...linkage.associations];
  project.data.missing = [...linkage.missing];
  project.keep("linkage", "dataset", linkage);
  const schema = linkage.associations.map(({ name, a, b }) => [name, labelOf(a), labelOf(b)]);
  await saveTables(project, {
    ...Object.fromEntries(changed.map((side) => [`ds${side}`, recordTable(linkage[side], side)])),
    reconciled_schema: tableOf(["variable", "dsa_variable", "dsb_variable"], schema),
  });
}

/** What every step of the dataset stage records of a data set. */
export interface Shape {
  records: number;
  columns: string[];
}

export const shapeOf = (dataset: Dataset): Shape => ({
  records: dataset.keys.length,
  columns: columnNames(dataset),
});

export const describeShape = ({ records, columns }: Shape): string =>
  `${counted(records, "record")}, ${counted(columns.length, "column")}`;

/** Starts the project on two data sets, or on one to deduplicate, pairing their columns by name. */
export async function adoptDatasets(
  project: Project,
  [a, b = a]: readonly Dataset[],
  missing: readonly string[],
): Promise<Linkage> {
  const byName = associate(columnNames(a), columnNames(b));
  const linkage = new Linkage(a, b, byName, missing);
  for (const pair of byName) {
    if (pair.a !== pair.b) project.notice(`Column ${pair.a} of A is taken to be column ${pair.b} of B.`);
  }
  if (byName.length === 0) project.notice("A and B have no column name in common.");
  await saveLinkage(project, linkage, sidesOf(linkage.deduplicate));
  return linkage;
}
