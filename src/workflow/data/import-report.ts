import { type Column, type Dataset, DEFAULT_MISSING } from "../../engine/columns/dataset.ts";
import { type Linkage, missingCodes } from "../../engine/columns/linkage.ts";
import { formatCount } from "../../engine/words.ts";
import type { Detected } from "../../io/read/files.ts";
import type { Project } from "../project/project.ts";
import { saveReport } from "../project/storage.ts";
import { spellingWarnings } from "./import-spelling.ts";
import { markerWarnings, roundingWarnings } from "./import-values.ts";
import { adoptDatasets, describeShape, type Shape, shapeOf } from "./linkage.ts";

export interface FileShape extends Shape {
  form: string;
}

/** Makes what was read, from files or from a database, the project's data. */
export async function adoptImport(
  project: Project,
  read: readonly { dataset: Dataset; detected: Detected }[],
  missing?: readonly string[],
): Promise<FileShape[]> {
  const datasets = read.map(({ dataset }) => dataset);
  const detections = read.map(({ dataset, detected }) => ({
    ...detected,
    notes: [...detected.notes, ...roundingWarnings(dataset), ...(missing ? [] : markerWarnings(dataset))],
  }));
  reportImport(project, await adoptDatasets(project, datasets, missing ?? DEFAULT_MISSING), detections);
  return read.map(({ dataset, detected }) => ({ ...shapeOf(dataset), form: detected.description }));
}

/** Saves what was read as reports/import.txt, and tells the user of whatever was assumed or looks amiss. */
function reportImport(project: Project, linkage: Linkage, detected: readonly Detected[]): void {
  const lines = detected.flatMap(({ description, notes }, i) => {
    const dataset = i === 0 ? linkage.a : linkage.b;
    for (const note of notes) project.notice(`${"AB"[i]}: ${note}`);
    const body = [...notes, ...missingTable(dataset, linkage.missing)].map((line) => `  ${line}`);
    return [`${"AB"[i]}: ${describeShape(shapeOf(dataset))} (${description})`, ...body, ""];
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
    for (let row = 0; row < codes.length; row++) if (codes[row] === code) count++;
  }
  return count;
}
