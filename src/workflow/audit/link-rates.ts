import { type LinkRate, linkRates } from "../../engine/audit/link-rates.ts";
import { chooseName } from "../../engine/choose.ts";
import { formatCount, printable } from "../../engine/words.ts";
import { sidesOf } from "../data/linkage.ts";
import { wholeResultOf } from "../passes/whole.ts";
import { Project } from "../project/project.ts";
import { Recipe, type StepSummary } from "../project/recipe.ts";
import { residualRows } from "../result/stored.ts";

interface LinkRates {
  dataset: "A" | "B";
  column: string;
  groups: LinkRate[];
}

/** The common variables, and the other columns of either file. */
export const rateColumns = ({ variables, data }: Recipe): string[] => [
  ...new Set([
    ...variables,
    ...[data.tables.dsa, data.tables.dsb].flatMap((table) => table?.columns.slice(1) ?? []),
  ]),
];

/** The share of the records that are linked, by the values of a variable or column, for each file that has it. All passes count. */
export async function linkRatesBy(project: Project, given: string): Promise<LinkRates[]> {
  const name = chooseName("column", given, rateColumns(project));
  const { linkage, matches } = await wholeResultOf(project);
  const isVariable = project.variables.includes(name);
  return sidesOf(linkage.deduplicate).flatMap((side) => {
    const column = isVariable
      ? linkage.column(side, name)
      : linkage[side].columns.find((other) => other.name === name);
    if (!column) return [];
    const isLinked = new Uint8Array(column.codes.length).fill(1);
    for (const row of residualRows(linkage, matches, side)) isLinked[row] = 0;
    const missing = isVariable ? linkage.missingIn(side, name) : linkage.missing;
    return { dataset: side === "a" ? "A" : "B", column: name, groups: linkRates(column, missing, isLinked) };
  });
}

const BAR = 20;

export function describeLinkRates({ dataset, column, groups }: LinkRates): StepSummary {
  const names = groups.map(({ value }) => printable(value).slice(0, 24) || "(missing)");
  const width = Math.max(...names.map(({ length }) => length));
  const lines = groups.map(({ records, linked }, i) => {
    const share = linked / records;
    const bar = "#".repeat(Math.round(BAR * share)).padEnd(BAR, ".");
    return `${names[i].padEnd(width)} ${(100 * share).toFixed(1).padStart(6)}% ${bar} ${formatCount(linked)} of ${formatCount(records)}`;
  });
  return { title: `Records of ${dataset} with a link, by ${column}`, lines };
}
