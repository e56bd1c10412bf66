import { findOneToOne } from "../../engine/assign/registry.ts";
import { countTiedLinks } from "../../engine/assign/ties.ts";
import { pickScored, type ScoredPairs } from "../../engine/model/scored.ts";
import { scoredFrom } from "../model/scores.ts";
import type { Project } from "../project/project.ts";
import type { Recipe } from "../project/recipe.ts";
import { DECISIONS } from "../review/decisions.ts";
import { isTaught } from "../teach/taught.ts";

// Linkage 1:1 on the scored pairs of a project.

/** Pairs take part in the 1:1 reduction from this probability up, or from the unmatch threshold if that is lower. */
export const ONE_TO_ONE_FLOOR = 0.5;

interface Links {
  pairs: ScoredPairs;
  /** Links that had an equally good alternative. */
  tied: number;
}

export function linksAmong(project: Project, method: string, pairs: ScoredPairs): Links {
  const chosen = findOneToOne(method).choose(pairs, pairs.r, project.deduplicate);
  return {
    pairs: pickScored(pairs, chosen),
    tied: countTiedLinks(pairs, pairs.r, chosen, project.deduplicate),
  };
}

/** Kept until the floor, the rules or what the model has been taught change. */
export async function linksOf(project: Project, method: string, floor: number): Promise<Links> {
  const key = JSON.stringify([
    floor,
    project.at("rules")?.params,
    isTaught(project) && project.data.tables[DECISIONS]?.sha256,
  ]);
  const known = await project.recall<Links & { key: string }>("links");
  if (known?.key === key) return known;
  return project.keep("links", "assign", {
    key,
    ...linksAmong(project, method, await scoredFrom(project, floor)),
  });
}

/** The 1:1 method behind a kind of result, if any. */
export const methodOf = (recipe: Recipe, oneToOne: boolean): string | undefined =>
  oneToOne ? (recipe.at("assign")?.params as { method: string } | undefined)?.method : undefined;

/** The kind of result that the project has, or would make. */
export const isOneToOne = (recipe: Recipe): boolean =>
  (recipe.at("result")?.params as { oneToOne?: boolean } | undefined)?.oneToOne ?? recipe.has("assign");
