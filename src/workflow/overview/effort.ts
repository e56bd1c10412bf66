import { pairsFrom } from "../../engine/model/decision-model.ts";
import { isScoredFrom, modelOf } from "../model/scores.ts";
import type { Project } from "../project/project.ts";

/** A search space of this many pairs is compared again in about a second. */
const QUICK_TO_COMPARE = 2e7;

/**
 * Whether the pairs from probability `floor` up can be had without a long comparison. A cloned project lacks
 * the cache that holds them.
 */
export async function isPrompt(project: Project, floor: number): Promise<boolean> {
  const model = await modelOf(project);
  if (model.lowestKept !== undefined) return floor >= model.lowestKept;
  return pairsFrom(model.distribution(), 0) <= QUICK_TO_COMPARE || isScoredFrom(project, floor);
}
