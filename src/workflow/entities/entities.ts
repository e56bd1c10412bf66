// The entities of a result. They are worked out from the stored tables, and are not stored themselves.

import { concatenate, gather, indexesWhere, sequence } from "../../engine/columns/arrays.ts";
import type { Column, Dataset } from "../../engine/columns/dataset.ts";
import { groupRows, type Groups } from "../../engine/columns/key.ts";
import { risingOrder } from "../../engine/columns/word-sorter.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { fileColumn } from "../../engine/columns/stack.ts";
import { rowsOf } from "../../engine/columns/table.ts";
import { laterRows } from "../../engine/entities/succession.ts";
import { connectedRecords, entityIds, type IdChange } from "../../engine/entities/ids.ts";
import { memo } from "../../engine/memo.ts";
import { asRead, sidesOf } from "../data/linkage.ts";
import { stackedFilesOf } from "../data/stacked-files.ts";
import { wholeClusters, type WholeResult, wholeResultOf } from "../passes/whole.ts";
import { Project } from "../project/project.ts";
import { Recipe } from "../project/recipe.ts";
import { loadTable } from "../project/storage.ts";
import { KEPT_CROSSWALK, keptRecordsOf, updateStep } from "../update/history.ts";

/** Records are counted through A and then through B, over all passes. */
export interface Entities {
  whole: WholeResult;
  /** For each record, the first record of its entity, and that entity's id. */
  lowest: Int32Array;
  ids: Int32Array;
  /** The merges and splits since the last version of the files. */
  changes: IdChange[];
}

export function entitiesOf(project: Project): Promise<Entities> {
  return project.remember("entities", "result", async () => {
    const whole = await wholeResultOf(project);
    const { a, b, deduplicate } = whole.linkage;
    const lowest = deduplicate
      ? await wholeClusters(project, whole)
      : connectedRecords(whole.matches, a.keys.length, b.keys.length);
    const issued = project.find(updateStep)?.params.issued;
    const earlier = issued === undefined ? undefined : { issued, ids: (await keptRecordsOf(project)).ids };
    return { whole, lowest, ...entityIds(lowest, earlier) };
  });
}

/** The first record of each entity in the order of their ids, and the records of each. */
export const membersOf = memo(({ lowest, ids }: Entities): Groups & { firsts: Int32Array } => {
  const firsts = indexesWhere(lowest.length, (record) => lowest[record] === record);
  if (firsts.some((first, i) => i > 0 && ids[first] < ids[firsts[i - 1]]))
    firsts.set(gather(firsts, risingOrder(gather(ids, firsts))));
  return { firsts, ...groupRows(gather(laterRows(firsts, lowest.length), lowest), firsts.length) };
});

/** Each record's file, and its key in that file. */
export function originsOf(
  recipe: Recipe,
  { a, b, deduplicate }: Linkage,
): { file: Column; keys: Int32Array } {
  const sizes = stackedFilesOf(recipe)?.map(({ records }) => records);
  const keys = sizes?.map((size) => sequence(size, 1)) ?? (deduplicate ? [a.keys] : [a.keys, b.keys]);
  return {
    file: fileColumn(
      "dataset",
      keys.map(({ length }) => length),
    ),
    keys: concatenate(keys),
  };
}

/** The data sets with the user's columns alone: a stack without the column that gives the file. */
export const recordsOf = (recipe: Recipe, linkage: Linkage): Dataset[] =>
  sidesOf(linkage.deduplicate).map((side) => {
    const { keys, columns } = linkage[side];
    return {
      keys,
      columns: stackedFilesOf(recipe) ? asRead(recipe, linkage, side).columns.slice(1) : columns,
    };
  });

/** Every merge, split and loss of an entity, in the columns `CROSSWALK_COLUMNS`. */
export async function crosswalkRows(project: Project): Promise<(string | number)[][]> {
  const version = project.find(updateStep)?.params.version;
  if (version === undefined) return [];
  const { changes } = await entitiesOf(project);
  return [
    ...rowsOf(await loadTable(project, KEPT_CROSSWALK)),
    ...changes.map(({ change, from, to, records }) => [version, change, from, to, records]),
  ];
}
