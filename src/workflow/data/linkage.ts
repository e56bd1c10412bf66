import { labelOf, type Side } from "../../engine/columns/association.ts";
import type { Dataset } from "../../engine/columns/dataset.ts";
import { recordFrame } from "../../engine/columns/frame.ts";
import { associate, Linkage } from "../../engine/columns/linkage.ts";
import { type HeldTable, tableOf } from "../../engine/columns/table.ts";
import { counted } from "../../engine/words.ts";
import type { Project } from "../project/project.ts";
import { Recipe } from "../project/recipe.ts";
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
  /** In a later pass, how many columns the file had before any were derived. */
  read?: number;
  /** The columns that hold the user's id of a record. */
  id?: string[];
  /** Where three or more files are stacked in one data set, whose first column gives each record's file. */
  files?: StackedFile[];
}

export interface StackedFile {
  records: number;
  columns: string[];
  form: string;
  id?: string[];
  /** Whether it holds an entity once at most. */
  single: boolean;
}

export function shapeAsRead(recipe: Recipe, side: Side): Shape {
  const shapes = recipe.at("dataset")?.outcome as Shape[];
  return shapes[side === "a" ? 0 : shapes.length - 1];
}

/** How many columns the file had. Derived variables come after them. */
export function widthAsRead(recipe: Recipe, side: Side): number {
  const { columns, read } = shapeAsRead(recipe, side);
  return read ?? columns.length;
}

/** A data set without the columns that were derived. */
export const asRead = (recipe: Recipe, linkage: Linkage, side: Side): Dataset => ({
  keys: linkage[side].keys,
  columns: linkage[side].columns.slice(0, widthAsRead(recipe, side)),
});

/** The columns with the user's own ids, which are not compared. */
export const idColumns = (recipe: Recipe): string[] =>
  sidesOf(recipe.deduplicate).flatMap((side) => shapeAsRead(recipe, side).id ?? []);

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
