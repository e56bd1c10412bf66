// The pairing that relais proposes for a project's columns.

import { type Association, columnsIn } from "../../engine/columns/association.ts";
import { DEFAULT_MISSING } from "../../engine/columns/dataset.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { MOST_COLUMNS } from "../../engine/pairing/constants.ts";
import type { GivenPair } from "../../engine/pairing/given.ts";
import { Pairing } from "../../engine/pairing/pairing.ts";
import { linkageOf } from "../data/linkage.ts";
import { stackedFilesOf } from "../data/stacked-files.ts";
import { Project } from "../project/project.ts";
import { Recipe } from "../project/recipe.ts";
import { alignAutomatically, alignFiles } from "./align-files.ts";
import { pairColumns, unpairedIn } from "./pair-columns.ts";
import { addVariable, reconcileByName, removeVariable } from "./reconcile.ts";

/** Whether the user has said which columns go together. */
export const isReconciled = (recipe: Recipe): boolean =>
  [pairColumns, alignFiles, addVariable, removeVariable, reconcileByName].some(({ name }) =>
    recipe.data.steps.some(({ step }) => step === name),
  );

/** Whether the missing-value markers are the default ones, which the user has not chosen. */
function hasDefaultMarkers(recipe: Recipe): boolean {
  const { missing } = recipe.at("dataset")?.params as { missing?: string[] };
  return missing === undefined && recipe.data.missing.join() === DEFAULT_MISSING.join();
}

/** The truth takes no part in it, and nor do the columns in `ignore`. */
export async function pairingOf(
  project: Project,
  ignore: readonly string[] = [],
  given: readonly GivenPair[] = [],
): Promise<Pairing> {
  const linkage = await linkageOf(project);
  const named = [...ignore, project.data.truth];
  const pairs = [
    ...given,
    ...linkage.associations.map(({ a, b }) => ({ a: columnsIn(a), b: columnsIn(b) })),
  ].map(({ a, b }) => [...a, ...b]);
  const partners = pairs.filter(
    (columns) => columns.length === 2 && columns.some((name) => named.includes(name)),
  );
  const excluded = [...named.filter((name) => name !== undefined), ...partners.flat()];
  const key = JSON.stringify([excluded, given]);
  const known = await project.recall<{ key: string; linkage: Linkage; pairing: Pairing }>("pairing");
  if (known?.key === key && known.linkage.a === linkage.a && known.linkage.b === linkage.b)
    return known.pairing;
  project.options.progress?.({ label: "Pairing the columns", done: 0, total: 0 });
  if (Math.max(linkage.a.columns.length, linkage.b.columns.length) > MOST_COLUMNS && !linkage.deduplicate)
    project.notice(`A file has over ${MOST_COLUMNS} columns, so they are paired by their headers alone.`);
  const pairing = new Pairing(linkage, { excluded, given, judgeMarkers: hasDefaultMarkers(project) });
  return project.keep("pairing", "dataset", { key, linkage, pairing }).pairing;
}

export async function proposedVariables(
  project: Project,
  ignore?: readonly string[],
  given?: readonly GivenPair[],
): Promise<Association[]> {
  const pairing = await pairingOf(project, ignore, given);
  return pairing.withNamesSplit(pairing.propose());
}

export const contradiction = ({ a, b }: GivenPair): string =>
  `Records that are alike otherwise do not agree on ${a.join(" + ")} = ${b.join(" + ")}.`;

export const isCurrent = (recipe: Recipe, variables: readonly Association[]): boolean =>
  JSON.stringify(variables) === JSON.stringify(recipe.data.variables);

/** Pairs the columns as proposed. If that changes nothing and leaves nothing out, no step is recorded. */
export async function pairAutomatically(
  project: Project,
  ignore: readonly string[],
  given: readonly GivenPair[] = [],
): Promise<void> {
  const { truth } = project.data;
  if (stackedFilesOf(project))
    return alignAutomatically(
      project,
      truth ? [...ignore, truth] : ignore,
      given,
      hasDefaultMarkers(project),
    );
  const pairing = await pairingOf(project, ignore, given);
  const variables = await proposedVariables(project, ignore, given);
  for (const pair of given) if (pairing.contradicts(pair)) project.notice(contradiction(pair));
  project.forget("pairing");
  const unpaired = Object.values(unpairedIn(await linkageOf(project), variables)).flat();
  if (unpaired.length > 0 || !isCurrent(project, variables)) await project.apply(pairColumns, { variables });
}
