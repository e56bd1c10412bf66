// Three or more files are deduplicated as one data set, whose first column gives each record's file.

import { choose } from "../../engine/choose.ts";
import { gather, indexesWhere, sequence } from "../../engine/columns/arrays.ts";
import { columnOf, type Dataset } from "../../engine/columns/dataset.ts";
import { valuesOf } from "../../engine/columns/dictionary.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { FILE_LETTERS, fileColumn, stackColumns } from "../../engine/columns/stack.ts";
import { extractRows } from "../../engine/prepare/rows.ts";
import { distinctNames } from "../../engine/words.ts";
import { Recipe } from "../project/recipe.ts";
import { type Shape, shapeAsRead, shapeOf, type StackedFile } from "./linkage.ts";

/** The stack numbers its records anew. Numbers that a file has brought in key_dsa or key_dsb stay as a column. */
function withOwnKeys({ keys, columns }: Dataset): Dataset {
  if (keys.length === 0 || keys.at(-1) === keys.length) return { keys, columns };
  const name = distinctNames([...columns.map((column) => column.name), "own_key"])[columns.length];
  return { keys, columns: [...columns, columnOf(name, Array.from(keys, String))] };
}

export function stackFiles(
  datasets: readonly Dataset[],
  files: StackedFile[],
): { dataset: Dataset; shape: Shape } {
  const columns = stackColumns(datasets.map(withOwnKeys));
  const name = distinctNames([...columns.map((column) => column.name), "dataset"])[columns.length];
  const file = fileColumn(
    name,
    files.map(({ records }) => records),
  );
  const dataset = { keys: sequence(file.codes.length, 1), columns: [file, ...columns] };
  const ids = [...new Set(files.flatMap(({ id }) => id ?? []))];
  return { dataset, shape: { ...shapeOf(dataset), id: ids.length > 0 ? [name, ...ids] : undefined, files } };
}

export const stackedFilesOf = (recipe: Recipe): StackedFile[] | undefined =>
  recipe.has("dataset") ? shapeAsRead(recipe, "a").files : undefined;

/** For each record of a stack, the index of its file. */
function fileIndexes({ columns: [{ codes, dictionary }] }: Dataset): Int32Array {
  return gather(
    Int32Array.from(valuesOf(dictionary), (letter) => FILE_LETTERS.indexOf(letter)),
    codes,
  );
}

/** For each record of a stack, a bit for its file if that holds an entity once; undefined if no file does. */
export function singleFilesOf(recipe: Recipe, { a }: Linkage): Int32Array | undefined {
  const files = stackedFilesOf(recipe);
  if (!files?.some(({ single }) => single)) return undefined;
  return fileIndexes(a).map((file) => (files[file].single ? 1 << file : 0));
}

/** Each file of a stack as it was read. */
export function unstacked(stack: Dataset, files: readonly StackedFile[]): Dataset[] {
  const indexes = fileIndexes(stack);
  return files.map(({ columns }, file) =>
    extractRows(
      { keys: stack.keys, columns: columns.map((name) => choose("column", name, stack.columns)) },
      indexesWhere(indexes.length, (row) => indexes[row] === file),
    ),
  );
}
