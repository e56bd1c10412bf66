import { chooseName } from "../../engine/choose.ts";
import type { Side } from "../../engine/columns/association.ts";
import { constantCells, textCells } from "../../engine/columns/frame.ts";
import type { Linkage } from "../../engine/columns/linkage.ts";
import { withNamesWhole } from "../../engine/columns/split-names.ts";
import type { HeldTable, Table } from "../../engine/columns/table.ts";
import { InputError } from "../../engine/errors.ts";
import type { ScoredPairs } from "../../engine/model/scored.ts";
import { distinctNames } from "../../engine/words.ts";
import { linkageOf, recordTable } from "../data/linkage.ts";
import { ANALYSIS_TABLES, listAnalysisTables, openAnalysisTable } from "../entities/tables.ts";
import {
  ALL_CLUSTERS,
  ALL_MATCHES,
  EARLIER_MATCHES,
  hasPasses,
  wholeClusters,
  wholeResultOf,
  withPass,
} from "../passes/whole.ts";
import type { Project } from "../project/project.ts";
import type { Recipe } from "../project/recipe.ts";
import type { Stage } from "../project/stages.ts";
import { loadTable } from "../project/storage.ts";
import { clusterTable, keyTable, residualRows, resultOf } from "../result/stored.ts";
import { unmatchTable } from "../result/unmatch.ts";

// The tables as users see them, with the records' values joined in.

/** How a table of pairs is set out: which file comes first, and whether its record stands above the other. */
interface PairLayout {
  first: Side;
  stacked?: boolean;
}

/** `rows` is absent where only making the table would show it. */
export function listTables(recipe: Recipe): { name: string; rows?: number }[] {
  const { tables } = recipe.data;
  const stored = Object.entries(tables).map(([name, { rows }]) => ({ name, rows }));
  if (!tables.matchtable) return stored;
  return [
    ...listAnalysisTables(recipe),
    ...stored,
    ...wholeTables(recipe),
    ...(recipe.has("model") ? [{ name: "unmatchtable" }] : []),
  ];
}

/** The tables that put the passes together. */
function wholeTables(recipe: Recipe): { name: string; rows: number }[] {
  if (!hasPasses(recipe)) return [];
  const rows = (...names: string[]): number =>
    names.reduce((sum, name) => sum + recipe.data.tables[name].rows, 0);
  const matches = { name: ALL_MATCHES, rows: rows(EARLIER_MATCHES, "matchtable") };
  return recipe.deduplicate ? [matches, { name: ALL_CLUSTERS, rows: rows("earlier_dsa", "dsa") }] : [matches];
}

async function openWholeTable(project: Project, name: string, layout: PairLayout): Promise<HeldTable> {
  const whole = await wholeResultOf(project);
  if (name === ALL_MATCHES) return withPass(pairTable(whole.linkage, whole.matches, layout), whole);
  return clusterTable(whole.linkage.a.keys, await wholeClusters(project, whole));
}

export function tableName(recipe: Recipe, given: string): string {
  const names = listTables(recipe).map(({ name }) => name);
  if (given.toLowerCase() === "unmatchtable" && recipe.has("result") && !recipe.has("model")) {
    throw new InputError(
      "unmatchtable is made from the model, which a result backup does not keep. Use a full backup.",
    );
  }
  return chooseName("table", given, names);
}

export async function openTable(
  project: Project,
  given: string,
  layout: PairLayout = { first: "a" },
): Promise<Table> {
  const name = tableName(project, given);
  const analysis = ANALYSIS_TABLES.find((one) => one === name);
  if (analysis) return openAnalysisTable(project, analysis);
  if (name === ALL_MATCHES || name === ALL_CLUSTERS) return openWholeTable(project, name, layout);
  const records = /^(residual_)?ds([ab])$/.exec(name);
  if (!records && !/^(possible|un)?matchtable$/.test(name)) {
    const { stage, sha256 } = project.data.tables[name];
    return project.remember(`table ${name} ${sha256}`, stage as Stage, () => loadTable(project, name));
  }
  const linkage = await linkageOf(project);
  if (records) {
    const side = records[2] as Side;
    const rows = records[1] ? residualRows(linkage, (await resultOf(project)).matches, side) : undefined;
    return recordTable(linkage[side], side, rows);
  }
  const join = (pairs: ScoredPairs): HeldTable => pairTable(linkage, pairs, layout);
  if (name === "unmatchtable") return unmatchTable(project, join);
  return join((await resultOf(project))[name === "matchtable" ? "matches" : "possible"]);
}

function pairTable(linkage: Linkage, pairs: ScoredPairs, { first, stacked }: PairLayout): HeldTable {
  const { length, cells } = keyTable(linkage, pairs).frame;
  const keys = { a: cells[0], b: cells[1] };
  const scores = cells.slice(2);
  const sides: Side[] = first === "a" ? ["a", "b"] : ["b", "a"];
  const names = withNamesWhole(linkage.associations).map(({ name }) => name);
  const values = sides.map((side) => names.map((name) => textCells(linkage.column(side, name), pairs[side])));
  if (!stacked) {
    const joined = sides.flatMap((side) => names.map((name) => `ds${side}_${name}`));
    return {
      columns: [...sides.map((side) => `key_ds${side}`), "r", "p_post", ...joined],
      frame: { length, cells: [...sides.map((side) => keys[side]), ...scores, ...values.flat()] },
    };
  }
  const label = (side: Side): string => (linkage.deduplicate ? "A" : side.toUpperCase());
  const lines = sides.map((side, i) => [
    constantCells(label(side), length),
    keys[side],
    ...values[i],
    ...scores,
  ]);
  const unique = distinctNames(["dataset", "key", "r", "p_post", ...names]).slice(4);
  return { columns: ["dataset", "key", ...unique, "r", "p_post"], frame: { length, cells: lines.flat() } };
}
