import { type DecisionModel, pairsFrom, type ScoredFrom } from "../../engine/model/decision-model.ts";
import { scoredBetween, type ScoredPairs } from "../../engine/model/scored.ts";
import type { Thresholds } from "../../engine/model/thresholds.ts";
import { keepPairs } from "../../engine/review/apply-review.ts";
import { counted } from "../../engine/words.ts";
import { digestOf } from "../../store/format.ts";
import { cachedPairs, cachePairs } from "../../store/pair-cache.ts";
import { version } from "../project/installed.ts";
import { requireMemory } from "../project/memory.ts";
import type { Project } from "../project/project.ts";
import { rankOf, type Stage } from "../project/stages.ts";
import { forbiddenIn } from "../teach/rules.ts";
import { isTaught, taughtOf } from "../teach/taught.ts";
import { fittedModelOf } from "./fitted.ts";

/** The memory that a scored pair takes until the result tables are written. */
export const BYTES_PER_PAIR = 120;

/** The model with all that it has been taught. */
export const modelOf = async (project: Project): Promise<DecisionModel> =>
  isTaught(project) ? (await taughtOf(project)).model : fittedModelOf(project);

/** The chosen thresholds, or the model's own. */
export async function thresholdsOf(project: Project): Promise<Thresholds> {
  return (
    (project.at("threshold")?.params as Thresholds | undefined) ??
    (await fittedModelOf(project)).defaultThresholds
  );
}

/** The pairs whose probability is at least `floor`, but for those that a rule forbids: from memory, from the cache, or by comparing. */
export async function scoredFrom(project: Project, floor: number): Promise<ScoredPairs> {
  const pairs = scoredBetween(await scoredAtHand(project, floor), floor);
  const forbids = await forbiddenIn(project);
  return forbids ? keepPairs(pairs, (a, b) => !forbids(a, b)) : pairs;
}

/** All the pairs from `floor` up, with any weaker ones that were scored on the way. */
export async function scoredAtHand(project: Project, floor: number): Promise<ScoredPairs> {
  const fitted = await fittedScores(project, floor);
  return isTaught(project) ? (await (await modelOf(project)).scoreFrom(floor, project.pool)).pairs : fitted;
}

/** The same before any answer. */
export async function fittedScores(project: Project, floor: number): Promise<ScoredPairs> {
  const score = (): Promise<ScoredFrom> =>
    project.remember("scored", "model", () => scoreAnew(project, floor));
  if ((await score()).floor > floor) project.forget("scored");
  return (await score()).pairs;
}

/** Whether `scoredFrom` would compare nothing. */
export async function isScoredFrom(project: Project, floor: number): Promise<boolean> {
  const known = await project.recall<ScoredFrom>("scored");
  if (known && known.floor <= floor) return true;
  const cached = cachedScores(project, floor);
  if (cached) project.keep("scored", "model", cached);
  return cached !== undefined;
}

export const cachedScores = (project: Project, floor: number): ScoredFrom | undefined =>
  cachedPairs(project.folder.path, modelDigest(project), floor);

async function scoreAnew(project: Project, floor: number): Promise<ScoredFrom> {
  const cached = cachedScores(project, floor);
  if (cached) return cached;
  const model = await fittedModelOf(project);
  const count = pairsFrom(model.distribution(), floor);
  const remedy = model.probabilistic ? "Raise the unmatch threshold" : "Use a stricter rule";
  requireMemory(count * BYTES_PER_PAIR, `Holding ${counted(count, "linked pair")}`, remedy);
  const scored = await model.scoreFrom(floor, project.pool);
  if (project.changing) cachePairs(project.folder.path, modelDigest(project), scored);
  return scored;
}

/** The key of the pair cache: a digest of everything that the scores depend on. */
function modelDigest(project: Project): string {
  const early = (stage: string): boolean => rankOf(stage as Stage) <= rankOf("model") && stage !== "profile";
  const steps = project.done().filter(({ step }) => early(step.stage));
  const tables = Object.values(project.data.tables).filter(({ stage }) => early(stage));
  const sources = project.data.sources.filter(({ stage }) => early(stage));
  const checksums = [...tables, ...sources].map(({ sha256 }) => sha256).sort();
  return digestOf([version(), steps.map(({ step, params }) => [step.name, params]), checksums]);
}
