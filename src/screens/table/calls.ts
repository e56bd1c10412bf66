import { columnsIn } from "../../engine/columns/association.ts";
import { type Table, withColumns } from "../../engine/columns/table.ts";
import { telling } from "../../workflow/entities/telling.ts";
import type { Project } from "../../workflow/project/project.ts";
import { type SearchOutcome, TableBrowser } from "../../workflow/save/browse.ts";
import { openTable } from "../../workflow/save/tables.ts";

/**
 * The table being browsed. Any change to the project replaces its `data` object, which invalidates the entry.
 */
const opened = new WeakMap<Project["data"], { name: string; browser: TableBrowser }>();

/** A table of links shows each telling variable of the two records side by side, right after the probability. */
function namesFirst(project: Project, name: string, table: Table): Table {
  if (!/matchtable$|^(linked|all_matches)$/.test(name)) return table;
  const sides = ["a", "b"] as const;
  const first = telling(project).flatMap((variable) => {
    const association = project.data.variables.find((one) => one.name === variable);
    return sides.flatMap((side) =>
      (name === "linked" && association ? columnsIn(association[side]) : [variable]).map(
        (column) => `ds${side}_${column}`,
      ),
    );
  });
  const names = [...new Set(["p_post", ...first, ...table.columns])].filter((column) =>
    table.columns.includes(column),
  );
  return withColumns(
    table,
    names.map((column) => table.columns.indexOf(column)),
  );
}

async function browserOf(project: Project, name: string): Promise<TableBrowser> {
  const known = opened.get(project.data);
  if (known?.name === name) return known.browser;
  const browser = new TableBrowser(namesFirst(project, name, await openTable(project, name)));
  opened.set(project.data, { name, browser });
  return browser;
}

export interface TablePage {
  columns: string[];
  length: number;
  from: number;
  rows: string[][];
}

export const tableCalls = {
  /** Some rows, with each cell cut to `longest` characters. */
  async tablePage(
    project: Project,
    name: string,
    from: number,
    count: number,
    longest: number,
  ): Promise<TablePage> {
    const browser = await browserOf(project, name);
    const rows = browser
      .rows(from, count)
      .map((row) => row.map((cell) => (cell.length > longest ? `${cell.slice(0, longest)}…` : cell)));
    return { columns: browser.table.columns, length: browser.length, from, rows };
  },
  findInTable: async (
    project: Project,
    name: string,
    text: string,
    row: number,
    step: 1 | -1,
  ): Promise<SearchOutcome> => (await browserOf(project, name)).find(text, row, step),
};
