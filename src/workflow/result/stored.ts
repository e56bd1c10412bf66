import { lowerBound, mark, sharedFloats, sharedInts, unmarked } from "../../engine/columns/arrays.ts";
import type { Side } from "../../engine/columns/association.ts";
import { valuesOf } from "../../engine/columns/dictionary.ts";
import { type Cells, numberCells } from "../../engine/columns/frame.ts";
import type { Linkage } from "../../engine/columns/linkage.ts";
import type { HeldTable } from "../../engine/columns/table.ts";
import { InputError } from "../../engine/errors.ts";
import type { ScoredPairs } from "../../engine/model/scored.ts";
import type { PairList } from "../../engine/space/pair-list.ts";
import { linkageOf } from "../data/linkage.ts";
import type { Project } from "../project/project.ts";
import { loadTable } from "../project/storage.ts";

// The result tables as they are stored: keys and weights, with no values.

export interface ResultPairs {
  matches: ScoredPairs;
  possible: ScoredPairs;
}

export function keyTable({ a, b }: Linkage, pairs: ScoredPairs): HeldTable {
  const keys = [
    { values: a.keys, rows: pairs.a },
    { values: b.keys, rows: pairs.b },
  ];
  const cells = [...keys, numberCells(pairs.r), numberCells(pairs.p)];
  return { columns: ["key_dsa", "key_dsb", "r", "p_post"], frame: { length: pairs.a.length, cells } };
}

/** `lowest` gives the lowest row of each row's cluster. */
export const clusterTable = (keys: Int32Array, lowest: Int32Array): HeldTable => ({
  columns: ["key_dsa", "cluster"],
  frame: { length: keys.length, cells: [{ values: keys }, { values: keys, rows: lowest }] },
});

/** The rows of a data set that are in no match. */
export function residualRows(linkage: Linkage, matches: PairList, side: Side): Int32Array {
  const matched = new Uint8Array(linkage[side].keys.length);
  for (const rows of linkage.deduplicate ? [matches.a, matches.b] : [matches[side]]) mark(matched, rows);
  return unmarked(matched);
}

export function resultOf(project: Project): Promise<ResultPairs> {
  return project.remember("result", "result", async () => {
    if (!project.has("result"))
      throw new InputError("The project has no linkage result yet. Make one first.");
    return {
      matches: await loadPairs(project, "matchtable"),
      possible: await loadPairs(project, "possiblematchtable"),
    };
  });
}

/** For each row, the lowest row of its cluster. */
export async function clustersOf(project: Project): Promise<Int32Array> {
  const { frame } = await loadTable(project, "clusters");
  return rowsOfKeys((await linkageOf(project)).a.keys, frame.cells[1]);
}

/** A stored table of pairs, as rows of the project's data sets or of the given ones. */
export async function loadPairs(project: Project, table: string, records?: Linkage): Promise<ScoredPairs> {
  const linkage = records ?? (await linkageOf(project));
  const [a, b, r, p] = (await loadTable(project, table)).frame.cells;
  return {
    a: rowsOfKeys(linkage.a.keys, a),
    b: rowsOfKeys(linkage.b.keys, b),
    r: numbersOf(r),
    p: numbersOf(p),
  };
}

export function numbersOf({ values, dictionary }: Cells): Float64Array {
  const read = dictionary && valuesOf(dictionary).map((text) => (text === "" ? NaN : Number(text)));
  const numbers = sharedFloats(values.length);
  for (let i = 0; i < values.length; i++) numbers[i] = read ? read[values[i]] : values[i];
  return numbers;
}

export function rowsOfKeys(keys: Int32Array, cells: Cells): Int32Array {
  const numbers = numbersOf(cells);
  const rows = sharedInts(numbers.length);
  const unbroken = keys.at(-1) === keys.length;
  for (let i = 0; i < rows.length; i++) rows[i] = unbroken ? numbers[i] - 1 : lowerBound(keys, numbers[i]);
  return rows;
}
