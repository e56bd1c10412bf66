// What earlier versions of the files have left. Like the review decisions, these tables cannot be rebuilt.
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import * as z from "zod";
import { concatenate, sharedCopy, sharedInts } from "../../engine/columns/arrays.ts";
import { columnOf } from "../../engine/columns/dataset.ts";
import { findCode } from "../../engine/columns/dictionary.ts";
import { textCells } from "../../engine/columns/frame.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { fileColumn } from "../../engine/columns/stack.ts";
import type { HeldTable } from "../../engine/columns/table.ts";
import { recordHashesOf } from "../../engine/entities/identity.ts";
import { InputError } from "../../engine/errors.ts";
import { formatCount } from "../../engine/words.ts";
import { copyFiles } from "../../store/backups.ts";
import { tableFile } from "../../store/folder.ts";
import { asRead, sidesOf } from "../data/linkage.ts";
import { wholeLinkageOf } from "../passes/whole.ts";
import { needsData } from "../project/needs.ts";
import { Project, type Step } from "../project/project.ts";
import { Recipe } from "../project/recipe.ts";
import { STAGES } from "../project/stages.ts";
import { loadTable } from "../project/storage.ts";
import { numbersOf } from "../result/stored.ts";

export const KEPT_RECORDS = "kept_records";
export const KEPT_CROSSWALK = "kept_crosswalk";
export const CROSSWALK_COLUMNS = ["version", "change", "from_entity_id", "to_entity_id", "records"];

/** What became of a record, by its code. */
const CHANGES = ["unchanged", "changed", "added"];

/** `records` is a digest of the data that the tables are about. No id up to `issued` is given to a new entity. */
const schema = z.strictObject({ version: z.int().min(2), issued: z.int().min(0), records: z.string() });

export interface UpdateOutcome {
  /** For each data set. */
  files: Record<"unchanged" | "changed" | "added" | "gone", number>[];
  links?: Record<"kept" | "won" | "lost", number>;
  entities?: Record<"kept" | "added" | "merged" | "split" | "gone", number>;
}

const listed = (counts: Record<string, number>): string =>
  Object.entries(counts)
    .map(([what, count]) => `${formatCount(count)} ${what}`)
    .join(", ");

/** Only `updateProject` does this step. A replay leaves it as it stands. */
export const updateStep: Step<z.infer<typeof schema>, UpdateOutcome> = {
  name: "update",
  title: "Update",
  stage: "history",
  schema,
  needs: needsData,
  async run() {
    throw new InputError("An update needs the new files. Use relais update.");
  },
  describe: ({ version }, { files, links, entities }) => [
    `Version ${version} of the data, against version ${version - 1}`,
    ...files.map((counts, i) => `Records${files.length > 1 ? ` of ${"AB"[i]}` : ""}: ${listed(counts)}`),
    ...(links ? [`Links: ${listed(links)}`] : []),
    ...(entities ? [`Entities: ${listed(entities)}`] : []),
  ],
};

/** For each record of A and then of B: its entity's id in the last version, or 0; and whether it is added or changed. */
export interface KeptRecords {
  ids: Int32Array;
  fresh: Uint8Array;
}

export function keptRecordsTable(linkage: Linkage, kept: KeptRecords): HeldTable {
  const keys = sidesOf(linkage.deduplicate).map((side) => linkage[side].keys);
  const changes = sharedInts(kept.ids.length);
  for (let i = 0; i < changes.length; i++) changes[i] = kept.ids[i] === 0 ? 2 : kept.fresh[i];
  const cells = [
    textCells(
      fileColumn(
        "",
        keys.map(({ length }) => length),
      ),
    ),
    { values: concatenate(keys) },
    { values: changes, dictionary: columnOf("", CHANGES).dictionary },
    { values: kept.ids },
  ];
  const columns = ["dataset", "key", "change", "earlier_entity_id"];
  return { columns, frame: { length: changes.length, cells } };
}

export const keptRecordsOf = (project: Project): Promise<KeptRecords> =>
  project.remember(KEPT_RECORDS, "history", async () => {
    const [, , change, ids] = (await loadTable(project, KEPT_RECORDS)).frame.cells;
    const unchanged = change.dictionary ? findCode(change.dictionary, CHANGES[0]) : -1;
    return {
      ids: sharedCopy(numbersOf(ids)),
      fresh: Uint8Array.from(change.values, (code) => Number(code !== unchanged)),
    };
  });

/** Changes with any value or key of the records as they were read, and with their order. */
export async function recordsDigest(project: Project): Promise<string> {
  const linkage = await wholeLinkageOf(project);
  const datasets = sidesOf(linkage.deduplicate).map((side) => asRead(project, linkage, side));
  const hashes = await recordHashesOf(
    datasets.map(({ columns }) => columns),
    project.pool,
  );
  const digest = createHash("sha256");
  datasets.forEach(({ keys }, i) => digest.update(keys).update(hashes[i].high));
  return digest.digest("hex").slice(0, 16);
}

/** Whether the project has been updated, and now holds other records than those of the update. */
export async function isHistoryStale(project: Project): Promise<boolean> {
  const done = project.find(updateStep);
  return done !== undefined && done.params.records !== (await recordsDigest(project));
}

/** The first table of the history whose file is not there. */
export const missingHistory = ({ data, folder }: Project): string | undefined =>
  Object.entries(data.tables)
    .flatMap(([name, { stage }]) => (stage === "history" ? folder.locate(tableFile(name)) : []))
    .find((path) => !existsSync(path));

/** Gives a project the history of another in the place of its own, since a pass may rest on a model that an update kept. */
export function copyHistory(from: Project, to: Project): Promise<void> {
  const history = new Recipe(structuredClone(from.data), from.registry);
  history.clear(STAGES.filter((stage) => stage !== "history"));
  return to.transact(async () => {
    to.clear(["history"]);
    await copyFiles(history.data, from.folder, to.folder);
    for (const done of history.done()) to.record(done);
    Object.assign(to.data.tables, history.data.tables);
  });
}
