import { combineKeys, pairsOnKey } from "../../engine/columns/key.ts";
import { featureNames, featuresOf } from "../../engine/graded/columns/features.ts";
import {
  checkGradings,
  describesPerson,
  type Grading,
  type Role,
} from "../../engine/graded/columns/gradings.ts";
import { findKind } from "../../engine/graded/columns/kinds.ts";
import { LOWEST_KEPT } from "../../engine/graded/constants.ts";
import { type Estimates, estimatesOf } from "../../engine/graded/estimates.ts";
import { isPersonal } from "../../engine/graded/fit/guard.ts";
import { GradedModel } from "../../engine/graded/graded-model.ts";
import type { Parameters } from "../../engine/graded/parameters.ts";
import { priorsOf, scoreSpace } from "../../engine/graded/scoring.ts";
import type { ScoredPairs } from "../../engine/model/scored.ts";
import { inForm } from "../../engine/prepare/forms.ts";
import { counted, formatCount } from "../../engine/words.ts";
import { linkageOf } from "../data/linkage.ts";
import { describePlaceholder, placeholdersIn } from "../data/placeholders.ts";
import { fittedModelOf } from "../model/fitted.ts";
import { BYTES_PER_PAIR, cachedScores } from "../model/scores.ts";
import { hasPasses } from "../passes/whole.ts";
import { recordCount, requireMemory } from "../project/memory.ts";
import { needsSpace } from "../project/needs.ts";
import type { Project, Step } from "../project/project.ts";
import { saveTables } from "../project/storage.ts";
import { freshSpaceOf } from "../space/fresh-space.ts";
import { searchSpace } from "../space/search-space.ts";
import { spaceOf, spaceParamsOf } from "../space/space.ts";
import { earlierModel, hasEarlierModel } from "./earlier-model.ts";
import { carriedScores, keptEstimates, keptRecipe, keptTables, type ModelToKeep } from "./kept-model.ts";
import { gradingsOf } from "./nicknames.ts";
import { cardinalityFor, type GradedParams, gradedSchema } from "./params.ts";
import { gradedTables, loadParameters, loadUnkept, storedTables } from "./tables.ts";
import { trainingFor } from "./training.ts";

/** Above this many pairs for each record, check first that the pairs of identical records fit in memory. */
const CROWDED = 20;

async function score(
  project: Project,
  gradings: readonly Grading[],
  parameters: Parameters,
): ReturnType<typeof scoreSpace> {
  const linkage = await linkageOf(project);
  const carried = parameters.priors && (await carriedScores(project));
  const space = spaceParamsOf(project);
  const layout =
    carried && space.fresh ? await freshSpaceOf(project, space) : (await spaceOf(project)).layout;
  const features = featuresOf(linkage, gradings);
  if ((project.find(searchSpace)?.outcome.pairs ?? 0) > CROWDED * recordCount(linkage)) {
    const alike = pairsOnKey(combineKeys(features.map(({ values }) => values)), linkage.deduplicate);
    const work = `Holding ${counted(alike, "pair")} of identical records`;
    requireMemory(alike * BYTES_PER_PAIR, work, "Remove placeholder records, or add a more telling variable");
  }
  return scoreSpace(
    { layout, features, parameters, priors: priorsOf(parameters, linkage) },
    project.pool,
    carried,
  );
}

/** A project of format 1 has `classes`, which are lines describing its model, and has no roles or placeholders. */
interface Outcome extends Estimates {
  /** The role of each graded variable. */
  roles?: Role[];
  /** The variables in which placeholders were found. */
  placeholders?: string[];
  /** For each variable that is made from names, those names. */
  madeFrom?: [variable: string, names: string[]][];
  classes?: string[];
}

const withRoles = (params: GradedParams, { roles }: Pick<Outcome, "roles">): Grading[] =>
  gradingsOf(params).map((grading, j) => ({ ...grading, role: roles?.[j] }));

const outsideOf = ({ truePairs, inSpace }: Estimates): number => Math.max(0, truePairs - inSpace);

function describeGrading({ variable, kind, swap, role = "other" }: Grading): string {
  const notes = [role === "other" ? kind : role, ...(swap ? [`may swap with ${swap}`] : [])];
  return `${variable} (${notes.join(", ")})`;
}

function describeGuard(gradings: readonly Grading[]): string {
  const personal = gradings.filter(({ role }) => describesPerson(role)).map(({ variable }) => variable);
  return gradings.some(({ role = "other" }) => isPersonal({ role }))
    ? `Housemates and namesakes are told apart by ${personal.join(", ")}`
    : "No column was taken for a person's given name or birth date";
}

function describeDetails(gradings: readonly Grading[]): string[] {
  const details = gradings.filter(({ role }) => role === "detail").map(({ variable }) => variable);
  return details.length > 0
    ? [
        `Matches must also agree on ${details.join(", ")}. To match records without them, ignore those columns.`,
      ]
    : [];
}

/** The model, fitted now or kept by an update, and how its estimates follow from the scored pairs. */
async function fitOf(
  project: Project,
  params: GradedParams,
): Promise<{ gradings: Grading[]; parameters: Parameters; estimate(pairs: ScoredPairs): Estimates }> {
  const linkage = await linkageOf(project);
  const { kept } = params;
  if (!kept) {
    const training = await trainingFor(project, params);
    const features = featuresOf(linkage, training.gradings);
    return { ...training, estimate: (pairs) => estimatesOf(linkage, features, training, pairs) };
  }
  const gradings = withRoles(params, kept);
  const parameters = await loadParameters(keptTables(project), featureNames(gradings), params);
  return { gradings, parameters, estimate: (pairs) => keptEstimates(linkage, parameters, kept, pairs) };
}

/** The model is fitted on candidates of its own choosing, and then scores the project's search space. */
export const gradedModel: Step<GradedParams, Outcome> = {
  name: "graded-model",
  title: "Graded model",
  stage: "model",
  replaces: "compare",
  schema: gradedSchema,
  needs: needsSpace,
  normalise(project, { gradings, cardinality, nicknames, kept }) {
    const params = {
      gradings: checkGradings(gradings, project.variables),
      cardinality: cardinalityFor(project.deduplicate, cardinality),
      nicknames,
    };
    if (!kept || kept.recipe === keptRecipe(project, params)) return { ...params, kept };
    project.notice("The steps are no longer those of the last update, so the model is fitted again.");
    return params;
  },
  async run(project, params) {
    const linkage = await linkageOf(project);
    const { gradings, parameters, estimate } = await fitOf(project, params);
    const placeholders = gradings.flatMap(({ variable, kind }) =>
      placeholdersIn(linkage.variable(variable), inForm(linkage.variable(variable), findKind(kind).form)),
    );
    for (const placeholder of placeholders)
      project.notice(`Placeholder, treated as missing. ${describePlaceholder(placeholder)}.`);
    const { pairs, unkept } = await score(project, gradings, parameters);
    await saveTables(project, gradedTables(parameters, unkept, placeholders));
    const estimates = estimate(pairs);
    const scores = { floor: LOWEST_KEPT, pairs, unkept, outside: outsideOf(estimates) };
    project.keep("model", "model", new GradedModel(linkage, gradings, parameters, scores));
    const nameOf = (j: number): string => parameters.variables[j].name;
    const madeFrom: Outcome["madeFrom"] = parameters.overlaps.map(({ whole, parts }) => [
      nameOf(whole),
      parts.map(nameOf),
    ]);
    for (const doubt of estimates.doubts) project.notice(doubt);
    return {
      ...estimates,
      roles: gradings.map(({ role = "other" }) => role),
      placeholders: [...new Set(placeholders.map(({ variable }) => variable))],
      ...(madeFrom.length > 0 && { madeFrom }),
    };
  },
  describe(params, outcome) {
    const { truePairs, population, classes, placeholders = [], idle, doubts } = outcome;
    const gradings = withRoles(params, outcome);
    return [
      `${params.cardinality} on ${gradings.map(describeGrading).join(", ")}`,
      ...(classes ?? [describeGuard(gradings)]),
      ...(outcome.madeFrom ?? []).map(
        ([variable, names]) => `${variable} repeats ${names.join(" and ")}, so their likeness counts once`,
      ),
      ...(params.nicknames
        ? [`With your own nicknames for ${counted(params.nicknames.length, "name")}`]
        : []),
      ...(placeholders.length > 0
        ? [`Placeholders in ${placeholders.join(", ")}: see the table graded_placeholders`]
        : []),
      ...(params.kept
        ? ["Fitted on an earlier version of the files; unchanged pairs keep their weights"]
        : []),
      ...describeDetails(gradings),
      ...(idle ? [`Matches seldom agree on ${idle}, which counts for little`] : []),
      `Estimated true pairs, by the model alone: ${formatCount(truePairs)}, of which ${formatCount(outsideOf(outcome))} outside the search space`,
      ...(population === undefined
        ? []
        : [
            `Dual-system (capture-recapture) estimate of the population, from those: ${formatCount(population)}`,
          ]),
      ...doubts,
      ...(doubts.length > 0 && !classes
        ? ["Your answers on a few pairs would help: use relais ask, or Teach the Model in the menus"]
        : []),
    ];
  },
  async model(project, params, outcome) {
    const linkage = await linkageOf(project);
    if (hasEarlierModel(project)) {
      const earlier = await earlierModel(project, params);
      if (earlier) return earlier;
      const { gradings, parameters } = await trainingFor(project, params);
      return new GradedModel(linkage, gradings, parameters, {
        floor: LOWEST_KEPT,
        ...(await score(project, gradings, parameters)),
      });
    }
    const gradings = withRoles(params, outcome);
    const parameters = await loadParameters(storedTables(project), featureNames(gradings), params);
    const { pairs } = cachedScores(project, LOWEST_KEPT) ?? (await score(project, gradings, parameters));
    const scores = {
      floor: LOWEST_KEPT,
      pairs,
      unkept: await loadUnkept(storedTables(project)),
      outside: outsideOf(outcome),
    };
    return new GradedModel(linkage, gradings, parameters, scores);
  },
};

/** For an update. Undefined if there is no such model, or if it was fitted on the residuals of an earlier pass. */
export async function modelToKeep(project: Project): Promise<ModelToKeep | undefined> {
  const done = project.find(gradedModel);
  if (!done || hasEarlierModel(project) || hasPasses(project)) return undefined;
  const { priors, ...fitted } = ((await fittedModelOf(project)) as GradedModel).fitted;
  const { roles, truePairs, inSpace, idle, doubts } = done.outcome;
  const { allPairs } = await linkageOf(project);
  return {
    ...fitted,
    kept: done.params.kept ?? { allPairs, priors, roles, truePairs, inSpace, idle, doubts },
  };
}
