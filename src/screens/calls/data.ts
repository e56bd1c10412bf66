import { type HeldTable, rowsOf } from "../../engine/columns/table.ts";
import { previewFile, type ReadOptions } from "../../io/read/files.ts";
import { linkageOf, sidesOf } from "../../workflow/data/linkage.ts";
import type { ConversionParams, ConversionStep } from "../../workflow/prepare/conversion.ts";
import { preview } from "../../workflow/prepare/preview.ts";
import { frequencyDistribution } from "../../workflow/profile/indicators.ts";
import type { Project } from "../../workflow/project/project.ts";
import { openTable } from "../../workflow/save/tables.ts";

const PREVIEW_ROWS = 20;

export const dataCalls = {
  previewFile: (_: Project, path: string, options: ReadOptions) => previewFile(path, options, PREVIEW_ROWS),
  previewConversion: (project: Project, step: string, params: ConversionParams) =>
    preview(project, project.stepNamed(step) as ConversionStep<ConversionParams>, params, PREVIEW_ROWS),
  /** The first rows of a table, by the names of their columns. */
  async records(project: Project, name: string, most: number): Promise<Record<string, string>[]> {
    const table = (await openTable(project, name)) as HeldTable;
    return rowsOf(table, 0, most).map((row) =>
      Object.fromEntries(table.columns.map((column, i) => [column, row[i]])),
    );
  },
  async commonest(project: Project, variable: string, most: number) {
    const linkage = await linkageOf(project);
    return sidesOf(linkage.deduplicate).map((side) => frequencyDistribution(linkage, variable, side, most));
  },
};
