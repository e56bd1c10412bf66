// The graded model after an update. It is not fitted again, and pairs of unchanged records keep their weights, so that
// only what is new can change a link.

import { countPresent, gatherFloats } from "../../engine/columns/arrays.ts";
import type { Side } from "../../engine/columns/association.ts";
import { numberCells } from "../../engine/columns/frame.ts";
import type { Linkage } from "../../engine/columns/linkage.ts";
import { type HeldTable, rowsOf, tableOf } from "../../engine/columns/table.ts";
import { movedPairs } from "../../engine/entities/succession.ts";
import { DOUBT } from "../../engine/graded/constants.ts";
import { type Estimates, inWholePairs, truePairsOf } from "../../engine/graded/estimates.ts";
import type { Parameters } from "../../engine/graded/parameters.ts";
import type { Carried, Unkept } from "../../engine/graded/scoring.ts";
import type { ScoredPairs } from "../../engine/model/scored.ts";
import { digestOf } from "../../store/format.ts";
import { linkageOf } from "../data/linkage.ts";
import { Project } from "../project/project.ts";
import { Recipe } from "../project/recipe.ts";
import { loadTable } from "../project/storage.ts";
import { numbersOf, rowsOfKeys } from "../result/stored.ts";
import { freshRecordsOf } from "../space/fresh-space.ts";
import type { GradedParams, KeptModel } from "./params.ts";
import { gradedTables, loadUnkept, storedTables, type TableReader } from "./tables.ts";

const KEPT_MODEL = "kept_model";
const KEPT_SCORES = "kept_scores";
/** The widest of the model's tables. */
const MOST_CELLS = 7;
/** If the pairs grow or shrink by more than this factor, the prior odds are off by a bit or more. */
const MOST_GROWTH = 4;

/** What an update takes from the model before it. */
export interface ModelToKeep {
  kept: Omit<KeptModel, "recipe">;
  parameters: Parameters;
  pairs: ScoredPairs;
  unkept: Unkept;
}

/** A digest of all that the kept tables depend on, by which an edit of the recipe is noticed. */
export function keptRecipe(recipe: Recipe, { gradings, cardinality, nicknames }: GradedParams): string {
  const earlier = recipe.done().filter(({ step }) => ["history", "prepare", "space"].includes(step.stage));
  return digestOf([earlier.map(({ params }) => params), gradings, cardinality, nicknames]).slice(0, 16);
}

/** Why the model cannot be kept for the new records, if it cannot. */
export function reasonToRefit({ kept }: ModelToKeep, { allPairs }: Linkage): string | undefined {
  const growth = allPairs / kept.allPairs;
  if (growth > MOST_GROWTH || growth < 1 / MOST_GROWTH)
    return "the files differ much in size from those that it was fitted on";
  return kept.inSpace < DOUBT.fewestPairs ? "it had few matches to learn from" : undefined;
}

/** `later` gives the new row of each record that is unchanged, and -1 for the others. */
export async function keptModelTables(
  project: Project,
  { parameters, pairs, unkept }: ModelToKeep,
  later: Record<Side, Int32Array>,
): Promise<Record<string, HeldTable>> {
  const linkage = await linkageOf(project);
  const shareOf = (rows: Int32Array): number => countPresent(rows) / rows.length;
  const share = shareOf(later.a) * shareOf(later.b);
  const left: Unkept = new Map([...unkept].map(([bits, count]) => [bits, Math.ceil(share * count)]));
  const cells = Array.from({ length: MOST_CELLS }, (_, i) => `cell_${i + 1}`);
  const rows = Object.entries(gradedTables(parameters, left, []))
    .filter(([name]) => name !== "graded_weights")
    .flatMap(([name, table]) => rowsOf(table).map((row) => [name, ...cells.map((_, i) => row[i] ?? "")]));
  const { a, b, places } = movedPairs(pairs, later, linkage.deduplicate);
  const r = gatherFloats(pairs.r, places);
  const scores = [{ values: linkage.a.keys, rows: a }, { values: linkage.b.keys, rows: b }, numberCells(r)];
  project.keep(KEPT_SCORES, "history", { a, b, r });
  return {
    [KEPT_MODEL]: tableOf(["table", ...cells], rows),
    [KEPT_SCORES]: { columns: ["key_dsa", "key_dsb", "r"], frame: { length: r.length, cells: scores } },
  };
}

/** Reads the model's tables from where an update has put them. */
export const keptTables =
  (project: Project): TableReader =>
  async (table) =>
    (await storedTables(project)(KEPT_MODEL)).filter(([name]) => name === table).map((row) => row.slice(1));

export async function carriedScores(project: Project): Promise<Carried> {
  const { a, b } = await linkageOf(project);
  const pairs = await project.remember(KEPT_SCORES, "history", async () => {
    const [keysA, keysB, r] = (await loadTable(project, KEPT_SCORES)).frame.cells;
    return { a: rowsOfKeys(a.keys, keysA), b: rowsOfKeys(b.keys, keysB), r: numbersOf(r) };
  });
  return { pairs, unkept: await loadUnkept(keptTables(project)), fresh: await freshRecordsOf(project) };
}

/** The estimates for the new pairs, as the fit would have made them. Its doubts stand. */
export function keptEstimates(
  linkage: Linkage,
  { cardinality }: Parameters,
  { truePairs, inSpace, idle, doubts }: KeptModel,
  scored: ScoredPairs,
): Estimates {
  return inWholePairs({ ...truePairsOf(linkage, cardinality, scored, inSpace / truePairs), idle, doubts });
}
