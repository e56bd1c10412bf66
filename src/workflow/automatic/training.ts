import type { Linkage } from "../../engine/columns/linkage.ts";
import { InputError } from "../../engine/errors.ts";
import { train, type Training } from "../../engine/graded/fit/train.ts";
import { lookupsFor } from "../../engine/space/neighbours.ts";
import { linkageOf } from "../data/linkage.ts";
import { requireNeighbourMemory, requireSampleMemory } from "../project/memory.ts";
import type { Project } from "../project/project.ts";
import { gradingsOf } from "./nicknames.ts";
import { type GradedParams, singleOf } from "./params.ts";

export async function comparableLinkage(project: Project): Promise<Linkage> {
  const linkage = await linkageOf(project);
  if (linkage.allPairs > 0) return linkage;
  throw new InputError("There is no pair of records to compare. Check that the files hold records.");
}

/**
 * Choosing the passes and estimating the model rest on the same fit, so it is kept until the data or the
 * choices change.
 */
export async function trainingFor(project: Project, params: GradedParams): Promise<Training> {
  const { gradings, cardinality, nicknames } = params;
  const key = JSON.stringify([
    gradings.map(({ variable, kind, swap, role }) => [variable, kind, swap, role]),
    cardinality,
    nicknames,
  ]);
  const linkage = await comparableLinkage(project);
  const known = await project.recall<{ key: string; linkage: Linkage; training: Training }>("training");
  if (known?.key === key && known.linkage === linkage) return known.training;
  project.options.progress?.({ label: "Estimating", done: 0, total: 0 });
  const training = await train(linkage, gradingsOf(params), singleOf(cardinality), project.pool, {
    neighbours: (count) => requireNeighbourMemory(linkage, { count, lookups: lookupsFor(linkage.allPairs) }),
    sample: requireSampleMemory,
  });
  return project.keep("training", "dataset", { key, linkage, training }).training;
}
