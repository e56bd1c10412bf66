import { combineKeys, pairsOnKey } from "../../engine/columns/key.ts";
import { type Estimates, estimatesOf } from "../../engine/graded/estimates.ts";
import { checkGradings, featuresOf, type Grading } from "../../engine/graded/features.ts";
import { GradedModel } from "../../engine/graded/graded-model.ts";
import { describeClasses } from "../../engine/graded/describe.ts";
import type { Mixture } from "../../engine/graded/mixture.ts";
import { LOWEST_KEPT, priorsOf, scoreSpace } from "../../engine/graded/scoring.ts";
import { counted, formatCount } from "../../engine/words.ts";
import { cardinalityFor, type GradedParams, gradedSchema } from "../automatic/params.ts";
import { gradedTables, loadMixture, loadUnkept } from "../automatic/tables.ts";
import { probeFor, trainingFor } from "../automatic/training.ts";
import { linkageOf } from "../data.ts";
import { recordCount, requireMemory } from "../memory.ts";
import { BYTES_PER_PAIR, cachedScores } from "../model.ts";
import type { Project } from "../project.ts";
import { spaceOf } from "../space.ts";
import { needsSpace, type Step } from "../step.ts";
import { saveTables } from "../storage.ts";
import { searchSpace } from "./search-space.ts";

/** With this many pairs for each record, it is worth counting those that are sure to be kept. */
const CROWDED = 20;

async function score(
  project: Project,
  { gradings }: GradedParams,
  mixture: Mixture,
): ReturnType<typeof scoreSpace> {
  const linkage = await linkageOf(project);
  const { layout } = await spaceOf(project);
  const features = featuresOf(linkage, gradings);
  if ((project.find(searchSpace)?.outcome.pairs ?? 0) > CROWDED * recordCount(linkage)) {
    const alike = pairsOnKey(combineKeys(features.map(({ values }) => values)), linkage.deduplicate);
    const work = `Holding ${counted(alike, "pair")} of identical records`;
    requireMemory(alike * BYTES_PER_PAIR, work, "Remove placeholder records, or add a more telling variable");
  }
  const scoring = {
    layout,
    features,
    mixture,
    priors: priorsOf(mixture, linkage),
  };
  return scoreSpace(scoring, project.team);
}

const describeGrading = ({ variable, kind, swap }: Grading): string =>
  `${variable} (${kind}${swap ? `, may swap with ${swap}` : ""})`;

/** The model is fitted on candidates of its own choosing, and then scores the project's search space. */
export const gradedModel: Step<GradedParams, Estimates & { classes: string[] }> = {
  name: "graded-model",
  title: "Graded model",
  stage: "model",
  replaces: "compare",
  schema: gradedSchema,
  needs: needsSpace,
  normalise: (project, { gradings, cardinality }) => ({
    gradings: checkGradings(gradings, project.variables),
    cardinality: cardinalityFor(project.deduplicate, cardinality),
  }),
  async run(project, params) {
    const { gradings } = params;
    const linkage = await linkageOf(project);
    const training = await trainingFor(project, params);
    const { mixture } = training;
    const { pairs, unkept } = await score(project, params, mixture);
    await saveTables(project, gradedTables(params, mixture, unkept));
    project.keep("model", "model", new GradedModel(linkage, gradings, mixture, pairs, unkept));
    const names = gradings.map(({ variable }) => variable);
    const estimates = estimatesOf(
      linkage,
      featuresOf(linkage, gradings),
      await probeFor(project, gradings),
      training,
      pairs,
    );
    for (const doubt of estimates.doubts) project.notice(doubt);
    return { ...estimates, classes: describeClasses(names, training) };
  },
  describe: ({ gradings, cardinality }, { truePairs, inSpace, population, classes, idle, doubts }) => [
    `${cardinality} on ${gradings.map(describeGrading).join(", ")}`,
    ...classes,
    ...(idle ? [`Matches seldom agree on ${idle}, which counts for little`] : []),
    `Estimated true pairs: ${formatCount(truePairs)}, of which ${formatCount(truePairs - Math.min(truePairs, inSpace))} outside the search space`,
    ...(population === undefined
      ? []
      : [`Dual-system (capture-recapture) estimate of the population: ${formatCount(population)}`]),
    ...doubts,
  ],
  async model(project, params) {
    const mixture = await loadMixture(project, params);
    const { pairs } = cachedScores(project, LOWEST_KEPT) ?? (await score(project, params, mixture));
    return new GradedModel(
      await linkageOf(project),
      params.gradings,
      mixture,
      pairs,
      await loadUnkept(project),
    );
  },
};
