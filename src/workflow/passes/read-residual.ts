import { existsSync } from "node:fs";
import * as z from "zod";
import { indexesWhere } from "../../engine/columns/arrays.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import type { HeldTable } from "../../engine/columns/table.ts";
import { extractRows } from "../../engine/prepare/rows.ts";
import { counted } from "../../engine/words.ts";
import { backupFolder, backupNames } from "../../store/backups.ts";
import { ProjectFolder } from "../../store/folder.ts";
import { digestOf } from "../../store/format.ts";
import { keepsRecordsOut } from "../../store/git.ts";
import { afterReading } from "../data/after-reading.ts";
import {
  describeShape,
  recordTable,
  saveLinkage,
  type Shape,
  shapeAsRead,
  shapeOf,
  sidesOf,
  widthAsRead,
} from "../data/linkage.ts";
import type { Project, Step } from "../project/project.ts";
import type { Recipe } from "../project/recipe.ts";
import { saveTables } from "../project/storage.ts";
import { clusterTable, keyTable, residualRows } from "../result/stored.ts";
import {
  decisionLine,
  loadDecisions,
  type PairDecision,
  parseDecisions,
  saveDecisions,
} from "../review/decisions.ts";
import { withIdsHidden, withIdsRestored } from "../review/id-marks.ts";
import { copyHistory } from "../update/history.ts";
import { applySteps, type RecordedSteps, recordedSteps, recordSteps } from "./recorded.ts";
import { withScratchProject, withSideProject } from "./side-project.ts";
import { EARLIER_CLUSTERS, EARLIER_MATCHES, wholeClusters, wholeResultOf, withPass } from "./whole.ts";

/** `backup` names the pass that has ended, and `steps` and `decisions` made it. `pass` names the one that starts. */
const schema = z.strictObject({
  backup: z.string(),
  pass: z.string().min(1),
  steps: recordedSteps,
  decisions: z.array(z.string()).optional(),
});
export type ResidualParams = z.infer<typeof schema>;

interface ResidualShape extends Shape {
  /** The records that earlier passes matched. */
  matched: number;
}

export const stepsOfPass = (recipe: Recipe): RecordedSteps =>
  recordSteps(
    recipe.done().filter(({ step }) => !["history", "profile", "merge", "export"].includes(step.stage)),
  );

/** Starts `project` on the residuals of `ended`, and keeps the matches so far with their records. */
export async function adoptResiduals(
  project: Project,
  ended: Project,
  name: string,
): Promise<ResidualShape[]> {
  const whole = await wholeResultOf(ended, name);
  const { linkage, matches } = whole;
  const sides = sidesOf(linkage.deduplicate);
  const tables: Record<string, HeldTable> = {
    [EARLIER_MATCHES]: withPass(keyTable(linkage, matches), whole),
  };
  if (linkage.deduplicate)
    tables[EARLIER_CLUSTERS] = clusterTable(linkage.a.keys, await wholeClusters(ended, whole));
  const residuals = sides.map((side) => {
    const rows = residualRows(linkage, matches, side);
    const isResidual = new Uint8Array(linkage[side].keys.length);
    for (const row of rows) isResidual[row] = 1;
    tables[`earlier_ds${side}`] = recordTable(
      linkage[side],
      side,
      indexesWhere(isResidual.length, (row) => !isResidual[row]),
    );
    return extractRows(linkage[side], rows);
  });
  const [a, b = a] = residuals;
  await saveLinkage(project, new Linkage(a, b, linkage.associations, linkage.missing), sides);
  await saveTables(project, tables);
  for (const { path, sha256 } of ended.data.sources.filter(({ stage }) => stage !== "profile"))
    project.useSource(path, sha256);
  return residuals.map((dataset, i) => ({
    ...shapeOf(dataset),
    matched: linkage[sides[i]].keys.length - dataset.keys.length,
    read: widthAsRead(ended, sides[i]),
    id: shapeAsRead(ended, sides[i]).id,
    files: shapeAsRead(ended, sides[i]).files,
  }));
}

/**
 * In a clone the source files may not be at hand. The backup is then read instead, if it still holds the same
 * steps.
 */
async function fromBackup(
  project: Project,
  { backup, steps }: ResidualParams,
): Promise<ResidualShape[] | undefined> {
  const home = new ProjectFolder(project.absolute("."));
  if (!backupNames(home).includes(backup)) return undefined;
  return withSideProject(project, backupFolder(home, backup), async (ended) => {
    const absent = ended.data.sources.find(({ path }) => !existsSync(project.absolute(path)));
    if (!absent || digestOf(stepsOfPass(ended)) !== digestOf(steps)) return undefined;
    project.notice(
      `The source file ${project.absolute(absent.path)} is missing, so the backup ${backup} is used.`,
    );
    return adoptResiduals(project, ended, backup);
  });
}

export const decisionsIn = ({ decisions = [] }: ResidualParams): PairDecision[] =>
  parseDecisions(decisions, "project.json, decisions");

/** Decisions that have followed their records by id are recorded as they now stand, so that a replay needs no id. */
async function noteFollowed(params: ResidualParams, ended: Project): Promise<void> {
  if (params.decisions) params.decisions = (await loadDecisions(ended)).map(decisionLine);
  for (const inner of params.steps)
    if (inner.step === readResidual.name) inner.params = ended.find(readResidual)?.params;
}

/** Where records stay out of git, takes the hashes of ids from the decisions that the earlier passes have in project.json. */
export function hideIdsOfPasses(project: Project): void {
  const hide = (steps: RecordedSteps): void => {
    const params = steps.find(({ step }) => step === readResidual.name)?.params as ResidualParams | undefined;
    if (!params) return;
    params.decisions &&= withIdsHidden(project, decisionsIn(params)).map(decisionLine);
    hide(params.steps);
  };
  if (keepsRecordsOut(project.data)) hide(project.data.steps);
}

/** How `relais run` does the earlier passes again. Fronts call `readFromResidual`, which takes them from a backup. */
export const readResidual: Step<ResidualParams, ResidualShape[]> = {
  name: "read-residual",
  title: "Read from residual",
  stage: "dataset",
  schema,
  needs: () => undefined,
  run: async (project, params) =>
    (await fromBackup(project, params)) ??
    withScratchProject(project, async (ended) => {
      await saveDecisions(ended, withIdsRestored(project, decisionsIn(params)));
      await copyHistory(project, ended);
      await applySteps(ended, params.steps);
      await noteFollowed(params, ended);
      return adoptResiduals(project, ended, params.backup);
    }),
  async after(project) {
    hideIdsOfPasses(project);
    await afterReading(project);
  },
  describe: ({ backup, pass }, shapes) => [
    `This is ${pass}, on the residuals of ${backup}`,
    ...shapes.map(
      (shape, i) =>
        `${"AB"[i]}: ${describeShape(shape)}; ${counted(shape.matched, "record")} matched earlier`,
    ),
  ],
};
