// What an update takes from the old records to the new ones.

import { concatenate, gather, indexesWhere, sharedBytes } from "../../engine/columns/arrays.ts";
import type { Side } from "../../engine/columns/association.ts";
import { countCodes } from "../../engine/columns/key.ts";
import { tableOf } from "../../engine/columns/table.ts";
import { laterRows, movedPairs, type Succession } from "../../engine/entities/succession.ts";
import type { IdChange } from "../../engine/entities/ids.ts";
import { InputError } from "../../engine/errors.ts";
import { countShared } from "../../engine/space/pair-list.ts";
import { keptModelTables, type ModelToKeep, reasonToRefit } from "../automatic/kept-model.ts";
import { asRead, shapeAsRead, sidesOf } from "../data/linkage.ts";
import { type Entities, entitiesOf } from "../entities/entities.ts";
import { wholeLinkageOf } from "../passes/whole.ts";
import { Project } from "../project/project.ts";
import { Recipe } from "../project/recipe.ts";
import { saveTables } from "../project/storage.ts";
import { loadDecisions, type PairDecision, saveDecisions } from "../review/decisions.ts";
import { DecisionPlacer } from "../review/follow.ts";
import type { Pair } from "../review/in-force.ts";
import {
  CROSSWALK_COLUMNS,
  KEPT_CROSSWALK,
  KEPT_RECORDS,
  type KeptRecords,
  keptRecordsTable,
  recordsDigest,
  type UpdateOutcome,
  updateStep,
} from "./history.ts";
import { comparedColumns, countChanges, recognise } from "./succession.ts";

/** What is needed of the project as it stands. */
export interface Earlier {
  recipe: Recipe;
  entities: Entities;
  crosswalk: (string | number)[][];
  /** The decisions in force, with the rows of their records. */
  placed: { decision: PairDecision; pair: Pair }[];
  model?: ModelToKeep;
}

const MOST_IDS = 2 ** 31 - 1;

/** For each row of the old files, its row in the new ones, or -1. */
type LaterRows = Record<Side, Int32Array>;

const bySides = ([a, b = a]: readonly Int32Array[]): LaterRows => ({ a, b });

/** Once the new files are read: moves the decisions, and saves the history. `kept` is absent if the model is to be fitted. */
export async function carryOver(
  project: Project,
  { recipe, entities, crosswalk, placed, model }: Earlier,
): Promise<{ later: LaterRows; outcome: UpdateOutcome; kept?: ModelToKeep }> {
  const [old, linkage] = [entities.whole.linkage, await wholeLinkageOf(project)];
  const sides = sidesOf(linkage.deduplicate);
  const versions = sides.map((side) => ({
    before: asRead(recipe, old, side),
    after: asRead(project, linkage, side),
    id: shapeAsRead(project, side).id,
    compared: comparedColumns(recipe, side),
  }));
  const successions = await recognise(project, versions);
  const laterBy = (which: keyof Succession): LaterRows =>
    bySides(sides.map((side, i) => laterRows(successions[i][which], old[side].keys.length)));
  const later = laterBy("earlier");
  const outcome = { files: sides.map((side, i) => countChanges(successions[i], old[side].keys.length)) };

  const placer = new DecisionPlacer(project, linkage);
  const earlier = new DecisionPlacer(recipe, old);
  const moved = placed.map(({ decision, pair }) => {
    const [a, b] = (["a", "b"] as const).map((side) => {
      const row = later[side][pair[side]];
      return row >= 0 && placer.mayFollow(decision, side, row, { earlier, row: pair[side] }) ? row : -1;
    });
    return placer.movedTo(decision, { a, b });
  });
  await saveDecisions(project, [...(await loadDecisions(project)), ...moved]);

  const last = recipe.find(updateStep)?.params ?? { version: 1, issued: 0 };
  const params = {
    version: last.version + 1,
    issued: last.issued + entities.ids.length,
    records: await recordsDigest(project),
  };
  const records = keptRecords(entities.ids, old.a.keys.length, successions);
  if (params.issued + records.ids.length > MOST_IDS)
    throw new InputError(
      "The entity ids are used up, as each update reserves one for every record. Link the files in a new project.",
    );
  const gone = goneEntities(entities.ids, records.ids, params.issued).map(([id, size]) => [
    params.version,
    "gone",
    id,
    "",
    size,
  ]);
  const refusal = model && reasonToRefit(model, linkage);
  if (refusal) project.notice(`The model is fitted again, as ${refusal}.`);
  const kept = refusal ? undefined : model;
  const run = async (): Promise<UpdateOutcome> => {
    project.keep(KEPT_RECORDS, "history", records);
    await saveTables(project, {
      [KEPT_RECORDS]: keptRecordsTable(linkage, records),
      [KEPT_CROSSWALK]: tableOf(CROSSWALK_COLUMNS, [...crosswalk, ...gone]),
      ...(kept && (await keptModelTables(project, kept, laterBy("unchanged")))),
    });
    return outcome;
  };
  await project.apply({ ...updateStep, run }, params);
  return { later, outcome, kept };
}

function keptRecords(ids: Int32Array, countA: number, successions: readonly Succession[]): KeptRecords {
  const earlier = concatenate(successions.map(({ earlier }, i) => gather(ids.subarray(i * countA), earlier)));
  const unchanged = concatenate(successions.map((succession) => succession.unchanged));
  const fresh = sharedBytes(unchanged.length);
  for (let record = 0; record < fresh.length; record++) {
    fresh[record] = Number(unchanged[record] < 0);
    earlier[record] = Math.max(0, earlier[record]);
  }
  return { ids: earlier, fresh };
}

/** The ids of which no record is left, each with the records that it had. */
function goneEntities(before: Int32Array, left: Int32Array, issued: number): [id: number, records: number][] {
  const remaining = countCodes(left, issued + 1);
  const gone = new Map<number, number>();
  for (let i = 0; i < before.length; i++)
    if (remaining[before[i]] === 0) gone.set(before[i], 1 + (gone.get(before[i]) ?? 0));
  return [...gone].sort(([x], [y]) => x - y);
}

/** Once the new result is made: completes the outcome with what became of the links and the entities. */
export async function countMovement(
  project: Project,
  before: Entities,
  later: LaterRows,
  outcome: UpdateOutcome,
): Promise<void> {
  const { whole, lowest, ids, changes } = await entitiesOf(project);
  const moved = movedPairs(before.whole.matches, later, whole.linkage.deduplicate);
  const links = countShared(whole.matches, moved);
  outcome.links = {
    won: whole.matches.a.length - links,
    lost: before.whole.matches.a.length - links,
    kept: links,
  };
  const issued = project.find(updateStep)?.params.issued ?? 0;
  const firsts = (entities: Int32Array): Int32Array =>
    indexesWhere(entities.length, (record) => entities[record] === record);
  const present = gather(ids, firsts(lowest));
  const kept = present.reduce((count, id) => count + Number(id <= issued), 0);
  const count = (change: IdChange["change"]): number =>
    new Set(changes.filter((one) => one.change === change).map(({ from }) => from)).size;
  outcome.entities = {
    added: present.length - kept,
    merged: count("merged"),
    split: count("split"),
    gone: firsts(before.lowest).length - kept - count("merged"),
    kept,
  };
}
