import type { Side } from "../../engine/columns/association.ts";
import { cellOf } from "../../engine/columns/dataset.ts";
import { extractColumn } from "../../engine/prepare/rows.ts";
import { linkageOf } from "../data/linkage.ts";
import { parseParams, type Project } from "../project/project.ts";
import { type ConversionParams, type ConversionStep, inputNames, inputsOf, newNames } from "./conversion.ts";
import { sidesFor } from "./target.ts";

export interface ConversionPreview {
  /** The names of the old variables, and of the new ones. */
  before: string[];
  after: string[];
  rows: { side: Side; before: string[]; after: string[] }[];
}

const SAMPLE = 2000;

/**
 * What a conversion would do to up to `count` different values of each data set, those that change first.
 * It changes nothing, and refuses what the step would refuse.
 */
export async function preview<Params extends ConversionParams>(
  project: Project,
  step: ConversionStep<Params>,
  given: Params,
  count = 5,
): Promise<ConversionPreview> {
  const params = await step.normalise(project, parseParams(step, given));
  const linkage = await linkageOf(project);
  const rows: ConversionPreview["rows"] = [];
  for (const side of sidesFor(linkage, params.dataset)) {
    const inputs = inputsOf(linkage, params, side);
    const records = linkage[side].keys.length;
    const size = Math.min(SAMPLE, records);
    const sample = Int32Array.from({ length: size }, (_, i) => Math.floor((i * records) / size));
    const old = inputs.map((column) => extractColumn(column, sample));
    const made = (await step.converter(project, params, inputs, side))(old);
    const all = Array.from(sample, (_, row) => {
      const [before, after] = [old, made].map((columns) => columns.map((column) => cellOf(column, row)));
      return { side, before, after };
    });
    const distinct = [...new Map(all.map((row) => [JSON.stringify(row.before), row])).values()];
    const unchanged = ({ before, after }: ConversionPreview["rows"][number]): number =>
      Number(before[0] === after[0]);
    rows.push(...distinct.sort((x, y) => unchanged(x) - unchanged(y)).slice(0, count));
  }
  return { before: inputNames(params), after: newNames(params), rows };
}
