import type { Linkage } from "../../engine/columns/linkage.ts";
import { InputError } from "../../engine/errors.ts";
import { featuresOf, type Grading } from "../../engine/graded/features.ts";
import { type Probe, probeOf } from "../../engine/graded/plan/probe.ts";
import { train, type Training } from "../../engine/graded/train/train.ts";
import { linkageOf } from "../data.ts";
import type { Project } from "../project.ts";
import { type GradedParams, singleOf } from "./params.ts";

// Choosing the passes and estimating the model rest on the same probe and fit, so both are made once.

export async function comparableLinkage(project: Project): Promise<Linkage> {
  const linkage = await linkageOf(project);
  if (linkage.allPairs > 0) return linkage;
  throw new InputError("There is no pair of records to compare. Check that the files hold records.");
}

export function probeFor(project: Project, gradings: readonly Grading[]): Promise<Probe> {
  const key = JSON.stringify(gradings.map(({ variable, kind }) => [variable, kind]));
  return latest(project, "probe", key, async () => {
    const linkage = await comparableLinkage(project);
    return probeOf(linkage, featuresOf(linkage, gradings), project.team);
  });
}

export function trainingFor(project: Project, { gradings, cardinality }: GradedParams): Promise<Training> {
  const key = JSON.stringify([
    gradings.map(({ variable, kind, swap }) => [variable, kind, swap]),
    cardinality,
  ]);
  return latest(project, "training", key, async () => {
    const linkage = await linkageOf(project);
    const probe = await probeFor(project, gradings);
    project.options.progress?.({ label: "Estimating", done: 0, total: 0 });
    return train(linkage, featuresOf(linkage, gradings), probe, singleOf(cardinality));
  });
}

/** Keeps one value under a name, for as long as its key and the data stay the same. */
async function latest<T>(project: Project, name: string, key: string, make: () => Promise<T>): Promise<T> {
  const linkage = await linkageOf(project);
  const known = await project.recall<{ key: string; linkage: Linkage; value: T }>(name);
  if (known?.key === key && known.linkage === linkage) return known.value;
  return project.keep(name, "dataset", { key, linkage, value: await make() }).value;
}
