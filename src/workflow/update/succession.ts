// Which records of the new files are which of the old ones.

import { countPresent, indexesWhere } from "../../engine/columns/arrays.ts";
import { columnsIn, type Side } from "../../engine/columns/association.ts";
import type { Dataset } from "../../engine/columns/dataset.ts";
import { MANY_RECORDS } from "../../engine/columns/prepare.ts";
import {
  hashRecords,
  type RecordHashes,
  recordHashesOf,
  RecordIndex,
} from "../../engine/entities/identity.ts";
import {
  isAnotherRecord,
  laterRows,
  type Succession,
  successionTask,
} from "../../engine/entities/succession.ts";
import { InputError } from "../../engine/errors.ts";
import { counted } from "../../engine/words.ts";
import { mapItems } from "../../engine/worker-pool.ts";
import { gradedModel } from "../automatic/graded-model.ts";
import { columnNames, shapeAsRead } from "../data/linkage.ts";
import { stackedFilesOf } from "../data/stacked-files.ts";
import { Project } from "../project/project.ts";
import { Recipe } from "../project/recipe.ts";
import type { UpdateOutcome } from "./history.ts";

/** The columns that the model compares. Row numbers, say, are not among them. */
export function comparedColumns(recipe: Recipe, side: Side): string[] {
  const graded = recipe.find(gradedModel)?.params.gradings.map(({ variable }) => variable) ?? [];
  const file = stackedFilesOf(recipe) ? shapeAsRead(recipe, side).columns.slice(0, 1) : [];
  const columns = recipe.data.variables.flatMap((variable) =>
    graded.includes(variable.name) ? columnsIn(variable[side]) : [],
  );
  return columns.length > 0 ? [...file, ...columns] : [];
}

/** Two versions of one file, with the new one's `id` columns, and the columns that the model compares. */
interface Versions {
  before: Dataset;
  after: Dataset;
  id?: readonly string[];
  compared: readonly string[];
}

function commonColumns({ before, after }: Versions): string[] {
  const common = columnNames(before).filter((name) => columnNames(after).includes(name));
  if (2 * common.length > before.columns.length) return common;
  const lacking = columnNames(before).filter((name) => !common.includes(name));
  throw new InputError(
    `A new file lacks most of the earlier columns: ${lacking.join(", ")}. Check the order of the files.`,
  );
}

/**
 * Records are known by their id if the earlier version has that column too. Otherwise they are known by all the columns
 * that both versions have, or failing that by the compared ones.
 */
export async function recognise(project: Project, files: readonly Versions[]): Promise<Succession[]> {
  const { pool } = project;
  const hashesOn = ({ before, after }: Versions, names: readonly string[]): Promise<RecordHashes[]> =>
    recordHashesOf(
      [before, after].map(({ columns }) => columns.filter(({ name }) => names.includes(name))),
      pool,
    );
  const plans = [];
  for (const file of files) {
    const common = commonColumns(file);
    const [id, compared] = [file.id, file.compared].map((names) =>
      names?.length && names.every((name) => common.includes(name)) ? names : undefined,
    );
    const [identity, content] = [await hashesOn(file, id ?? common), await hashesOn(file, common)];
    plans.push({ common, id, compared, hashes: { identity, content } });
  }
  const job = {
    label: "Recognising the records",
    total: files.length,
    large: files[0].after.keys.length > MANY_RECORDS,
  };
  const successions = await mapItems(
    pool,
    successionTask,
    plans.map(({ hashes }) => hashes),
    job,
  );
  for (const [i, { common, id, compared, hashes }] of plans.entries()) {
    const { added, gone } = countChanges(successions[i], files[i].before.keys.length);
    if (id) checkIdsLast(project, files[i], successions[i], id, common);
    else if (compared && added > 0 && gone > 0) {
      const again = {
        ...hashes,
        identity: await hashesOn(files[i], compared),
        known: successions[i].earlier,
      };
      [successions[i]] = await mapItems(pool, successionTask, [again], job);
    }
  }
  return successions;
}

/** So many changed records are looked at. */
const SAMPLED = 1000;
/** So many records under each other's ids are no coincidence. */
const FEWEST_SHIFTED = 3;

/** Row numbers that are given anew each time would put decisions and entity ids on other people. */
function checkIdsLast(
  project: Project,
  { before, after }: Versions,
  { earlier, unchanged }: Succession,
  id: readonly string[],
  common: readonly string[],
): void {
  const changed = indexesWhere(earlier.length, (row) => earlier[row] >= 0 && unchanged[row] < 0);
  const sample = changed.filter((_, i) => i % Math.ceil(changed.length / SAMPLED) === 0);
  const replaced = sample.filter((row) => isAnotherRecord(before, earlier[row], after, row, id));
  if (replaced.length === 0) return;
  const [was, is] = [before, after].map(
    ({ columns }) =>
      new RecordIndex(hashRecords(columns.filter(({ name }) => common.includes(name) && !id.includes(name)))),
  );
  const stayed = laterRows(unchanged, before.keys.length);
  if (replaced.filter((row) => stayed[was.rowOf(is.markOf(row))] < 0).length >= FEWEST_SHIFTED)
    throw new InputError(
      `Records now have each other's ids in ${id.at(-1)}, as if they were numbered anew. ` +
        "Name a column whose ids last with --id, or use --no-id to know the records by their content.",
    );
  const count = counted((replaced.length * changed.length) / sample.length, "record");
  project.notice(
    `${sample.length < changed.length ? "About " : ""}${count} kept an id in ${id.at(-1)}, but changed in most columns. Check that no id was given to another.`,
  );
}

export function countChanges(
  { earlier, unchanged }: Succession,
  before: number,
): UpdateOutcome["files"][number] {
  const [known, same] = [countPresent(earlier), countPresent(unchanged)];
  return { added: earlier.length - known, changed: known - same, gone: before - known, unchanged: same };
}
