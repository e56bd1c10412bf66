import { type Column, type Dataset, DEFAULT_MISSING } from "../../engine/columns/dataset.ts";
import { type Linkage, missingCodes } from "../../engine/columns/linkage.ts";
import { FILE_LETTERS } from "../../engine/columns/stack.ts";
import { formatCount } from "../../engine/words.ts";
import type { Detected } from "../../io/read/files.ts";
import type { Project } from "../project/project.ts";
import { saveReport } from "../project/storage.ts";
import { spellingWarnings } from "./import-spelling.ts";
import { markerWarnings, roundingWarnings } from "./import-values.ts";
import { adoptDatasets, describeShape, type Shape, shapeOf } from "./linkage.ts";
import { stackFiles } from "./stacked-files.ts";

export interface FileShape extends Shape {
  form: string;
}

/** A data set as it was read, with the column of the user's ids. */
export interface Imported {
  dataset: Dataset;
  detected: Detected;
  id?: string;
}

/**
 * Makes what was read, from files or from a database, the project's data. Three or more files are stacked; `single` then
 * tells of each whether it holds an entity once.
 */
export async function adoptImport(
  project: Project,
  read: readonly Imported[],
  missing?: readonly string[],
  single?: readonly boolean[],
): Promise<FileShape[]> {
  const datasets = read.map(({ dataset }) => dataset);
  const detections = read.map(({ dataset, detected }) => ({
    ...detected,
    notes: [...detected.notes, ...roundingWarnings(dataset), ...(missing ? [] : markerWarnings(dataset))],
  }));
  const shapes = read.map(({ dataset, detected, id }) => ({
    ...shapeOf(dataset),
    form: detected.description,
    id: id === undefined ? undefined : [id],
  }));
  const stack =
    single &&
    stackFiles(
      datasets,
      shapes.map((shape, i) => ({ ...shape, single: single[i] })),
    );
  const linkage = await adoptDatasets(
    project,
    stack ? [stack.dataset] : datasets,
    missing ?? DEFAULT_MISSING,
  );
  reportImport(project, linkage, datasets, detections);
  return stack ? [{ ...stack.shape, form: "stacked" }] : shapes;
}

/** Saves what was read as reports/import.txt, and tells the user of whatever was assumed or looks amiss. */
function reportImport(
  project: Project,
  linkage: Linkage,
  datasets: readonly Dataset[],
  detected: readonly Detected[],
): void {
  const lines = detected.flatMap(({ description, notes }, i) => {
    const dataset = datasets[i];
    for (const note of notes) project.notice(`${FILE_LETTERS[i]}: ${note}`);
    const body = [...notes, ...missingTable(dataset, linkage.missing)].map((line) => `  ${line}`);
    return [`${FILE_LETTERS[i]}: ${describeShape(shapeOf(dataset))} (${description})`, ...body, ""];
  });
  const warnings = spellingWarnings(linkage);
  for (const warning of warnings) project.notice(warning);
  saveReport(project, "import.txt", [
    ...lines,
    `Counted as missing: ${["an empty value", ...linkage.missing].join(", ")}.`,
    ...warnings.map((warning) => `Warning: ${warning}`),
  ]);
}

function missingTable({ keys, columns }: Dataset, missing: readonly string[]): string[] {
  const row = (count: string, share: string, name: string): string =>
    `${count.padStart(10)}  ${share.padStart(6)}  ${name}`;
  return [
    row("Missing", "Share", "Column"),
    ...columns.map((column) => {
      const count = countMissing(column, missing);
      return row(formatCount(count), `${((100 * count) / (keys.length || 1)).toFixed(1)}%`, column.name);
    }),
  ];
}

function countMissing({ codes, dictionary }: Column, missing: readonly string[]): number {
  let count = 0;
  for (const code of missingCodes(dictionary, missing)) {
    for (let row = codes.indexOf(code); row >= 0; row = codes.indexOf(code, row + 1)) count++;
  }
  return count;
}
