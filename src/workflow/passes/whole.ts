import { clusterRows } from "../../engine/assign/clusters.ts";
import {
  concatenate,
  gather,
  lowerBound,
  sequence,
  sharedFloats,
  sharedInts,
} from "../../engine/columns/arrays.ts";
import type { Side } from "../../engine/columns/association.ts";
import { type Column, columnOf } from "../../engine/columns/dataset.ts";
import { type Dictionary, valuesOf } from "../../engine/columns/dictionary.ts";
import { textCells } from "../../engine/columns/frame.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import type { HeldTable } from "../../engine/columns/table.ts";
import type { ScoredPairs } from "../../engine/model/scored.ts";
import { reunite } from "../../engine/prepare/rows.ts";
import { distinctNames } from "../../engine/words.ts";
import { linkageOf, sidesOf } from "../data/linkage.ts";
import type { Project } from "../project/project.ts";
import type { Recipe } from "../project/recipe.ts";
import { loadDatasets, loadTable } from "../project/storage.ts";
import { clustersOf, loadPairs, resultOf, rowsOfKeys } from "../result/stored.ts";

// The result of all the passes as one. A pass works on residuals, so no record is matched by two of them.

export const EARLIER_MATCHES = "earlier_matches";
export const EARLIER_CLUSTERS = "earlier_clusters";
export const ALL_MATCHES = "all_matches";
export const ALL_CLUSTERS = "all_clusters";

export const hasPasses = ({ data }: Recipe): boolean => EARLIER_MATCHES in data.tables;

export interface WholeResult {
  linkage: Linkage;
  matches: ScoredPairs;
  /** For each match, the name of the pass that made it. */
  pass: Column;
}

function joinFloats(first: Float64Array, second: Float64Array): Float64Array {
  const both = sharedFloats(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Every record of the files, matched by an earlier pass or not. */
export async function wholeLinkageOf(project: Project): Promise<Linkage> {
  const own = await linkageOf(project);
  if (!hasPasses(project)) return own;
  const sides = sidesOf(own.deduplicate);
  const matched = await loadDatasets(
    project,
    sides.map((side) => `earlier_ds${side}`),
  );
  const [a, b = a] = sides.map((side, i) => reunite(own[side], matched[i]));
  return new Linkage(a, b, own.associations, own.missing);
}

/** `name` is for the project's own pass; by default it is the one that Read from residual gave it. */
export async function wholeResultOf(project: Project, name?: string): Promise<WholeResult> {
  const own = await linkageOf(project);
  const { matches } = await resultOf(project);
  const ownPass = name ?? (project.at("dataset")?.params as { pass?: string }).pass ?? "";
  const passOf = (earlier: Column): Column => {
    const names = columnOf("pass", [...valuesOf(earlier.dictionary), ownPass]);
    const latest = sharedInts(matches.a.length).fill(names.codes[earlier.dictionary.size]);
    return { ...names, codes: concatenate([earlier.codes, latest]) };
  };
  if (!hasPasses(project)) return { linkage: own, matches, pass: passOf(columnOf("pass", [])) };

  const linkage = await wholeLinkageOf(project);
  const [{ values, dictionary }] = (await loadTable(project, EARLIER_MATCHES)).frame.cells.slice(-1);
  const earlier = await loadPairs(project, EARLIER_MATCHES, linkage);
  const rows = (side: Side): Int32Array =>
    concatenate([
      earlier[side],
      gather(own[side].keys, matches[side]).map((key) => lowerBound(linkage[side].keys, key)),
    ]);
  return {
    linkage,
    matches: {
      a: rows("a"),
      b: rows("b"),
      r: joinFloats(earlier.r, matches.r),
      p: joinFloats(earlier.p, matches.p),
    },
    pass: passOf({ name: "pass", codes: values, dictionary: dictionary as Dictionary }),
  };
}

/** For each row of a deduplication, the lowest row of its cluster. */
export async function wholeClusters(
  project: Project,
  { linkage, matches }: WholeResult,
): Promise<Int32Array> {
  if (!hasPasses(project)) return clustersOf(project);
  const { keys } = linkage.a;
  // Before format 3 the clusters of earlier passes were not kept.
  if (!(EARLIER_CLUSTERS in project.data.tables)) return clusterRows(keys.length, matches, matches.p);
  const lowest = sequence(keys.length);
  for (const table of [EARLIER_CLUSTERS, "clusters"]) {
    const [rows, clusters] = (await loadTable(project, table)).frame.cells.map((cells) =>
      rowsOfKeys(keys, cells),
    );
    rows.forEach((row, i) => (lowest[row] = clusters[i]));
  }
  return lowest;
}

/** Ends each line of a table of the matches with the pass. A stacked table has two lines to a match. */
export function withPass({ columns, frame }: HeldTable, { pass }: WholeResult): HeldTable {
  const cells = frame.cells.flatMap((cell, i) =>
    (i + 1) % columns.length === 0 ? [cell, textCells(pass)] : [cell],
  );
  const [name, ...others] = distinctNames(["pass", ...columns]);
  return { columns: [...others, name], frame: { ...frame, cells } };
}
