import { cleanValue } from "../../engine/columns/dataset.ts";
import { InputError } from "../../engine/errors.ts";
import { counted, quoted } from "../../engine/words.ts";
import { backupFolder, backupNames, copyFiles, removeBackup, writeBackup } from "../../store/backups.ts";
import { checkName, digestOf, wasEdited } from "../../store/format.ts";
import { needsData } from "../project/needs.ts";
import type { Project } from "../project/project.ts";
import { Recipe } from "../project/recipe.ts";
import { dependents, type Stage, STAGES } from "../project/stages.ts";
import { hideIds } from "../project/versioning.ts";
import { decisionLine, loadDecisions } from "../review/decisions.ts";
import { keepingDecisions } from "../review/restore.ts";
import { copyHistory } from "../update/history.ts";
import { adoptResiduals, readResidual, type ResidualParams, stepsOfPass } from "./read-residual.ts";
import { keepSafetyBackup } from "./safety-backup.ts";
import { foldResult, savedResult } from "./saved-result.ts";
import { withSideProject } from "./side-project.ts";

// Internal backups (guide 13), and the three ways to start from one. The caller holds the project's lock.

export type BackupKind = "result" | "full";

export interface Backup {
  name: string;
  kind: BackupKind | "damaged";
  /** Whether Read from residual can start from it. */
  hasResult: boolean;
  /** Its size in a few words, or what is wrong with it. */
  summary: string;
}

function recipeOf(project: Project, name: string): Recipe {
  const data = backupFolder(project.folder, name).read();
  if (wasEdited(data))
    throw new InputError(`The project.json of the backup ${quoted(name)} was edited. Restore it from git.`);
  return new Recipe(data, project.registry);
}

export function listBackups(project: Project): Backup[] {
  return backupNames(project.folder).map((name) => {
    try {
      const recipe = recipeOf(project, name);
      const { dsa, dsb, matchtable } = recipe.data.tables;
      const sizes = [dsa, dsb].flatMap((table, i) =>
        table ? [`${counted(table.rows, "record")} in ${"AB"[i]}`] : [],
      );
      const summary = [
        ...sizes,
        matchtable ? counted(matchtable.rows, "match", "matches") : "no result",
      ].join(", ");
      return {
        name,
        kind: recipe.find(savedResult) ? "result" : "full",
        hasResult: recipe.has("result"),
        summary,
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { name, kind: "damaged", hasResult: false, summary: error.message };
    }
  });
}

/** What must be done before a backup of this kind can be made, if anything. */
export const backupNeeds = (recipe: Recipe, kind: BackupKind): string | undefined =>
  needsData(recipe) ?? (kind === "full" || recipe.has("result") ? undefined : "a linkage result");

/** A full backup has every table and report; a result backup has the result tables and the records that they name. */
export async function createBackup(project: Project, name: string, kind: BackupKind): Promise<void> {
  const lacking = backupNeeds(project, kind);
  if (lacking) throw new InputError(`A ${kind} backup needs ${lacking} first.`);
  const recipe = new Recipe(structuredClone(project.data), project.registry);
  // Saved files lie outside the backup, and may be overwritten before it is opened.
  recipe.clear(kind === "full" ? ["export"] : ["export", "profile"]);
  if (kind === "result") recipe.record(foldResult(recipe));
  await writeBackup(project.folder, cleanValue(name), recipe.data);
  project.folder.log(`Created the ${kind} backup ${name}`);
}

/** A pass that was started from the backup does not need it: its steps are in project.json. */
export async function deleteBackup(project: Project, name: string): Promise<void> {
  await removeBackup(project.folder, name);
  project.folder.log(`Deleted the backup ${name}`);
}

/** A backup from before an update takes the entity ids back to where they were. */
async function keepLaterHistory(project: Project, backup: Recipe): Promise<void> {
  const own = project.at("history")?.params;
  if (own && digestOf(own) !== digestOf(backup.at("history")?.params ?? null))
    await keepSafetyBackup(
      project,
      "before-opening",
      "The backup lacks the last update, so ids given since may be given again.",
    );
}

function restore(project: Project, name: string, without: readonly Stage[]): Promise<void> {
  return project.transact(() =>
    keepingDecisions(project, async () => {
      const recipe = recipeOf(project, name);
      await keepLaterHistory(project, recipe);
      recipe.clear(without);
      await copyFiles(recipe.data, backupFolder(project.folder, name), project.folder);
      project.noteStaleFiles(project.clear(STAGES));
      project.data = { ...recipe.data, output: project.data.output, inGit: project.data.inGit };
      await hideIds(project);
      project.folder.log(`Restored the backup ${name}`);
    }),
  );
}

/** Replaces all of the project by the backup, but for the output settings, the choice of what goes into git, and later review decisions. */
export const openBackup = (project: Project, name: string): Promise<void> => restore(project, name, []);

/** Starts again from the backup's data sets, as they were after preprocessing. */
export const readFromBackup = (project: Project, name: string): Promise<void> =>
  restore(project, name, dependents("prepare"));

/** The names of the passes that led to this one, first to last. */
function earlierPasses(steps: ResidualParams["steps"]): string[] {
  const params = steps.find(({ step }) => step === readResidual.name)?.params as ResidualParams | undefined;
  return params ? [...earlierPasses(params.steps), params.backup] : [];
}

/**
 * Starts a new pass on the backup's residuals. The backup's matches are labelled with its name, and the new
 * ones with `pass`.
 */
export async function readFromResidual(project: Project, backup: string, pass?: string): Promise<void> {
  const recipe = recipeOf(project, backup);
  if (!recipe.has("result"))
    throw new InputError(`The backup ${quoted(backup)} has no linkage result, and so no residuals.`);
  const steps = stepsOfPass(recipe);
  const names = [...earlierPasses(steps), backup];
  const params = { backup, pass: checkName("pass", cleanValue(pass || `pass ${names.length + 1}`)), steps };
  if (names.includes(params.pass))
    throw new InputError(`An earlier pass is named ${quoted(params.pass)}. Give the new one another name.`);
  await withSideProject(project, backupFolder(project.folder, backup), async (ended) => {
    const decisions = (await loadDecisions(ended)).map(decisionLine);
    const step = { ...readResidual, run: () => adoptResiduals(project, ended, backup) };
    await keepLaterHistory(project, recipe);
    await project.transact(async () => {
      await copyHistory(ended, project);
      await project.apply(step, decisions.length > 0 ? { ...params, decisions } : params);
    });
  });
}
