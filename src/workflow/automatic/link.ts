import { type Association, columnsIn } from "../../engine/columns/association.ts";
import { prepareVariables } from "../../engine/columns/prepare.ts";
import { wholeOf } from "../../engine/columns/split-names.ts";
import { selectPasses } from "../../engine/graded/candidates/selection.ts";
import { sampledRows } from "../../engine/graded/candidates/training-sample.ts";
import { chooseColumns, type ColumnChoice } from "../../engine/graded/columns/choice.ts";
import { variablesOf } from "../../engine/graded/columns/features.ts";
import { withSwaps } from "../../engine/graded/columns/swaps.ts";
import { GRADED_THRESHOLDS } from "../../engine/graded/constants.ts";
import type { GivenPair } from "../../engine/pairing/given.ts";
import { crossProduct } from "../../engine/space/cross-product.ts";
import { keysAndNeighbours } from "../../engine/space/keys-and-neighbours.ts";
import { idColumns, linkageOf } from "../data/linkage.ts";
import { isReconciled, pairAutomatically } from "../prepare/proposal.ts";
import { recordCount, requireMemory } from "../project/memory.ts";
import type { Project } from "../project/project.ts";
import { result } from "../result/result.ts";
import { thresholds } from "../result/thresholds.ts";
import type { SpaceParams } from "../space/params.ts";
import { searchSpace } from "../space/search-space.ts";
import { gradedModel } from "./graded-model.ts";
import { readNicknames } from "./nicknames.ts";
import { cardinalityFor, type CardinalityName, type GradedParams } from "./params.ts";
import { IDLE_REASON, requireEvidence, requireSameThings } from "./refusal.ts";
import { comparableLinkage, trainingFor } from "./training.ts";

/** The memory that automatic linkage needs beyond the data as read, as measured at thirty million records a side. */
const BYTES_PER_RECORD = 175;
const BYTES_PER_VALUE = 10;

export interface AutomaticOptions {
  /** Variables or columns that take no part, besides the project's truth column. */
  ignore?: readonly string[];
  cardinality?: CardinalityName;
  /** Columns that the user pairs. The others are paired as proposed, unless the project has its own pairing. */
  pairs?: readonly GivenPair[];
  /** The path of a list of further nicknames. */
  nicknames?: string;
}

/** The variables that have one of these names, or are made of a column or a whole name that has. */
export function variablesWith(variables: readonly Association[], names: readonly string[]): string[] {
  const columns = names.filter((column) => !variables.some(({ name }) => name === column));
  const isNamed = ({ name, a, b }: Association): boolean =>
    names.includes(name) || [a, b].flatMap(columnsIn).some((column) => columns.includes(column));
  return variables
    .filter((variable) => isNamed(variable) || isNamed(wholeOf(variable, variables)))
    .map(({ name }) => name);
}

/** The variables to grade and their kinds, with the reason for each that is left out. */
export async function suggestGradings(
  project: Project,
  ignore: readonly string[] = [],
): Promise<ColumnChoice> {
  const linkage = await comparableLinkage(project);
  const ignored = [project.data.truth, ...variablesWith(linkage.associations, ignore)];
  const needed =
    recordCount(linkage) *
    (BYTES_PER_RECORD + BYTES_PER_VALUE * (project.variables.length - ignored.length + 1));
  requireMemory(
    needed,
    "Automatic linkage of these files",
    "Ignore some columns, or split the files by a variable such as region",
  );
  const { truth } = project.data;
  await prepareVariables(
    linkage,
    project.variables.filter((name) => name === truth || !ignored.includes(name)),
    project.pool,
  );
  const { gradings, leftOut } = await chooseColumns(
    linkage,
    project.variables.filter((name) => !ignored.includes(name)),
    project.pool,
  );
  requireEvidence(linkage, { gradings, leftOut });
  const variables = variablesOf(linkage, gradings);
  return { gradings: withSwaps(gradings, variables, sampledRows(linkage, variables)), leftOut };
}

/** The keys and neighbours that find the model's matches; for small files, the cross product. */
export async function suggestSpace(project: Project, model: GradedParams): Promise<SpaceParams> {
  const { a, b } = await linkageOf(project);
  const { sample, captures } = await trainingFor(project, model);
  if (sample.keys[0]?.parts.length === 0) return { method: crossProduct.name };
  const passes = selectPasses(sample.keys, captures, Math.max(a.keys.length, b.keys.length));
  return { method: keysAndNeighbours.name, passes, neighbours: sample.neighbours };
}

/** Chooses the variables. If a fit shows some to be idle, it starts again without them, so that they change nothing. */
async function suggestModel(project: Project, options: AutomaticOptions): Promise<GradedParams> {
  const cardinality = cardinalityFor(project.deduplicate, options.cardinality);
  const nicknames = options.nicknames ? await readNicknames(options.nicknames) : undefined;
  for (const dropped: string[] = []; ;) {
    const { gradings, leftOut } = await suggestGradings(project, [...(options.ignore ?? []), ...dropped]);
    const training = await trainingFor(project, { gradings, cardinality, nicknames });
    const { idle } = training;
    const linkage = await linkageOf(project);
    requireSameThings(linkage, { gradings, leftOut }, training, options.ignore ?? []);
    // If most variables seem idle, the supposed matches are probably false, so none is left out.
    if (idle.length > 0 && 2 * idle.length <= gradings.length) {
      dropped.push(...idle);
      continue;
    }
    const told = linkage.associations.filter((variable) => variable.leftOut).map(({ name }) => name);
    for (const { variable, reason } of leftOut)
      if (!told.includes(variable)) project.notice(`Left out ${variable}: ${reason}.`);
    for (const variable of dropped) project.notice(`Left out ${variable}: ${IDLE_REASON}.`);
    return { gradings, cardinality, nicknames };
  }
}

/** Chooses and does every step from the search space to the result, as ordinary steps of the project. */
export function linkAutomatically(project: Project, given: AutomaticOptions = {}): Promise<void> {
  return project.transact(async () => {
    await comparableLinkage(project);
    const paired = given.pairs?.flatMap(({ a, b }) => [...a, ...b]) ?? [];
    const ids = idColumns(project).filter((name) => !paired.includes(name));
    const options = { ...given, ignore: [...(given.ignore ?? []), ...ids] };
    if (!isReconciled(project)) await pairAutomatically(project, options.ignore ?? [], options.pairs);
    const model = await suggestModel(project, options);
    await project.apply(searchSpace, await suggestSpace(project, model));
    await project.apply(gradedModel, model);
    await project.apply(thresholds, GRADED_THRESHOLDS);
    await project.apply(result, { oneToOne: false });
  });
}
