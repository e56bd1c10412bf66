// The same recipe on new versions of the files, with the decisions, the entity ids and the graded model kept.

import { existsSync } from "node:fs";
import { prepareFeatures } from "../../engine/graded/columns/choice.ts";
import { KEYS } from "../../engine/graded/constants.ts";
import { InputError } from "../../engine/errors.ts";
import { crossProduct } from "../../engine/space/cross-product.ts";
import { counted, formatCount, quoted } from "../../engine/words.ts";
import { hasEarlierModel } from "../automatic/earlier-model.ts";
import { gradedModel, modelToKeep } from "../automatic/graded-model.ts";
import { keptRecipe, type ModelToKeep } from "../automatic/kept-model.ts";
import { suggestSpace } from "../automatic/link.ts";
import type { GradedParams } from "../automatic/params.ts";
import { linkageOf } from "../data/linkage.ts";
import { readFiles, readFilesAgain } from "../data/read-files.ts";
import { crosswalkRows, entitiesOf } from "../entities/entities.ts";
import { tablesForJob } from "../entities/tables.ts";
import { recordSteps } from "../passes/recorded.ts";
import { keepSafetyBackup } from "../passes/safety-backup.ts";
import type { Planned } from "../project/plan.ts";
import { Project } from "../project/project.ts";
import { Recipe, type StepSummary, summaryOf } from "../project/recipe.ts";
import { refreshes } from "../project/replay.ts";
import { loadDecisions, saveDecisions } from "../review/decisions.ts";
import { DecisionPlacer } from "../review/follow.ts";
import { type ExportParams, exportTables } from "../save/export.ts";
import { saveResultFiles } from "../save/result-files.ts";
import type { SpaceParams } from "../space/params.ts";
import { searchSpace } from "../space/search-space.ts";
import { spaceParamsOf } from "../space/space.ts";
import { carryOver, countMovement, type Earlier } from "./carry-over.ts";
import { filesRead, type NewSources, withNewSources } from "./new-sources.ts";

interface UpdateOptions extends NewSources {
  /** Fit the graded model again, and weigh every pair anew. */
  refit?: boolean;
}

/** Up to so many times the pairs that automatic linkage compares in full, an update still does so. */
const OUTGROWN = 16;

const MOSTLY_GONE =
  "Most of the earlier records are not in the new files, so their entity ids end. If they were only changed, go back and update with --id.";

export function updateProject(project: Project, options: UpdateOptions = {}): Promise<void> {
  return project.transact(async () => {
    checkFileCount(project, options);
    const recipe = new Recipe(structuredClone(project.data), project.registry);
    const entities = await entitiesOf(project);
    const placer = new DecisionPlacer(recipe, entities.whole.linkage);
    const decisions = await loadDecisions(project);
    const placed = decisions.flatMap((decision) => {
      const pair = placer.pairOf(decision);
      return pair ? { decision: placer.marked(decision), pair } : [];
    });
    const model = options.refit ? undefined : await modelToKeep(project);
    const earlier: Earlier = { recipe, entities, crosswalk: await crosswalkRows(project), placed, model };
    const steps = project
      .done()
      .filter((done) =>
        done.step.stage === "export"
          ? refreshes(project, done)
          : !["history", "audit"].includes(done.step.stage),
      )
      .map(({ step, params }) => ({
        step,
        params: withNewSources(project, { step: step.name, params }, options, (one) => placer.marked(one))
          .params,
      }));
    if (project.has("audit"))
      project.notice("The audit was of the earlier files, and is dropped. Its answers are kept.");
    if (hasEarlierModel(project))
      project.notice("The graded model is that of release 0.1, so it is fitted again.");
    project.clear([...project.clearedBy({ stage: "dataset" }), "history"]);
    await saveDecisions(
      project,
      decisions.filter((decision) => !placer.pairOf(decision)),
    );

    const [reading, ...rest] = steps;
    const shapes = recipe.find(readFiles)?.outcome;
    await project.apply(shapes ? readFilesAgain(shapes) : reading.step, reading.params);
    const { later, outcome, kept } = await carryOver(project, earlier);
    for (const planned of rest.filter(({ step }) => step.stage !== "export"))
      await redo(project, planned, kept, recipe);
    await countMovement(project, entities, later, outcome);
    for (const { step, params } of rest.filter(({ step }) => step.stage === "export"))
      await project.apply(step, withCrosswalk(exportTables.schema.parse(params)));
    // A review or a new threshold drops the step that saved the files, and leaves them on disk.
    const { output } = project.data;
    if (!recipe.has("export") && existsSync(project.absolute(output.folder)))
      await saveResultFiles(project, output, true, tablesForJob(project));
    if (outcome.files.every(({ gone, changed, unchanged }) => gone > changed + unchanged))
      await keepSafetyBackup(project, "before-update", MOSTLY_GONE);
  });
}

function checkFileCount(project: Project, { files, id }: NewSources): void {
  if (!project.has("result")) throw new InputError("An update needs a linkage result first.");
  const count = filesRead(recordSteps(project.done())).length;
  if (count === 0 && (files || id))
    throw new InputError(
      "The project reads a database. Update it with no file and no id, to read the same tables again.",
    );
  if (id && ![1, count].includes(id.split("=").length))
    throw new InputError(
      `${quoted(id)} does not name the id columns. Give one name, or one for each file with = between.`,
    );
  if (files && files.length !== count)
    throw new InputError(
      `The project has ${counted(count, "file")}, and the update ${formatCount(files.length)}. Name them all in the same order, also those that have not changed.`,
    );
}

/** Whoever is given the entities needs to know what became of the earlier ones. */
const withCrosswalk = (params: ExportParams): ExportParams =>
  params.analysis?.includes("entities")
    ? { ...params, analysis: [...new Set([...params.analysis, "entity_crosswalk" as const])] }
    : params;

/** The search space of a graded model. A cross product that was chosen for small files gives way when they grow. */
async function spaceFor(
  project: Project,
  recipe: Recipe,
  graded: GradedParams,
  kept: boolean,
): Promise<SpaceParams> {
  const linkage = await linkageOf(project);
  await prepareFeatures(linkage, graded.gradings, project.pool);
  const params = spaceParamsOf(recipe);
  const [before, most] = [recipe.find(searchSpace)?.outcome.pairs ?? 0, OUTGROWN * KEYS.fewPairs];
  if (params.method !== crossProduct.name || before > most || linkage.allPairs <= most)
    return { ...params, fresh: kept };
  project.notice("The files have outgrown the cross product, so the search space is chosen anew.");
  return suggestSpace(project, graded);
}

/** Does a step of the earlier `recipe` on the new data. */
async function redo(
  project: Project,
  { step, params }: Planned,
  kept: ModelToKeep | undefined,
  recipe: Recipe,
): Promise<void> {
  const graded = recipe.find(gradedModel)?.params;
  try {
    if (graded && step.stage === "space")
      params = await spaceFor(project, recipe, graded, kept !== undefined);
    if (graded && kept && step.stage === "model")
      params = { ...graded, kept: { ...kept.kept, recipe: keptRecipe(project, graded) } };
    await project.apply(step, params);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `The step ${step.title} does not fit the new files, so nothing was changed. ${error.message}`,
    );
  }
}

/** What an update has changed, and then what it read and made. */
export const updateSummary = (recipe: Recipe): StepSummary[] =>
  recipe
    .done()
    .filter(({ step }) => ["history", "dataset", "result", "export"].includes(step.stage))
    .sort((x, y) => Number(y.step.stage === "history") - Number(x.step.stage === "history"))
    .map(summaryOf);
