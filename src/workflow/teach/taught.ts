// The graded model as the answers and the rules leave it. It is worked out from them, and never stored.

import { type HeldTable, tableOf } from "../../engine/columns/table.ts";
import { GradedModel } from "../../engine/graded/graded-model.ts";
import { correctionTerms } from "../../engine/graded/teaching/correction.ts";
import { Lesson, type PairAnswer, rescored } from "../../engine/graded/teaching/lesson.ts";
import { poolOf } from "../../engine/graded/teaching/pool.ts";
import { findPair } from "../../engine/space/pair-list.ts";
import { fittedModelOf } from "../model/fitted.ts";
import { Project } from "../project/project.ts";
import { Recipe } from "../project/recipe.ts";
import { DECISIONS } from "../review/decisions.ts";
import { type DecidedPair, pairsIn, sortDecisions } from "../review/in-force.ts";
import { forbiddenIn, requiredIn } from "./rules.ts";

/** Whether answers teach this project's model. Those of RELAIS, and a graded one of release 0.1, stay as they are. */
export const isTeachable = (recipe: Recipe): boolean => "graded_levels" in recipe.data.tables;

/** Whether the model's scores may differ from the stored ones. */
export const isTaught = (recipe: Recipe): boolean =>
  isTeachable(recipe) && (DECISIONS in recipe.data.tables || recipe.has("rules"));

/** The decisions that teach: those of an audit judge the model, and so must not. */
export const answersIn = (decisions: readonly DecidedPair[]): PairAnswer[] =>
  decisions
    .filter(({ verdict, audit, regrouping }) => verdict !== "unsure" && !audit && !regrouping)
    .map(({ a, b, verdict }) => ({ a, b, match: verdict === "match" }));

export async function lessonOf(project: Project, answers: readonly PairAnswer[]): Promise<Lesson> {
  const pool = await project.remember("pool", "model", async () => {
    project.options.progress?.({ label: "Preparing to learn", done: 0, total: 0 });
    return poolOf(((await fittedModelOf(project)) as GradedModel).scored());
  });
  return new Lesson(pool, answers);
}

interface Taught {
  model: GradedModel;
  /** Absent if there is no answer to learn from. */
  lesson?: Lesson;
}

async function teach(project: Project, fitted: GradedModel, answers: readonly PairAnswer[]): Promise<Taught> {
  const { pairs, prior } = fitted.scored();
  const forbids = await forbiddenIn(project);
  const known = new Map<number, boolean>();
  if (forbids)
    for (let i = 0; i < pairs.a.length; i++) if (forbids(pairs.a[i], pairs.b[i])) known.set(i, false);
  const required = await requiredIn(project);
  for (const { a, b, match } of [...pairsIn(required).map((pair) => ({ ...pair, match: true })), ...answers])
    known.set(findPair(pairs, a, b), match);
  known.delete(-1);
  if (known.size === 0) return { model: fitted };
  const lesson = answers.length > 0 ? await lessonOf(project, answers) : undefined;
  return {
    lesson,
    model: fitted.withScores(rescored(pairs, lesson?.ratios(pairs) ?? pairs.r, prior, fitted.single, known)),
  };
}

export async function taughtOf(project: Project): Promise<Taught> {
  const fitted = (await fittedModelOf(project)) as GradedModel;
  const stored = JSON.stringify([project.data.tables[DECISIONS]?.sha256, project.at("rules")?.params]);
  const known = await project.recall<Taught & { stored: string; key: string }>("taught");
  if (known?.stored === stored) return known;
  const answers = answersIn((await sortDecisions(project)).inForce);
  // An audit's answers change the table, but not the lesson.
  const key = JSON.stringify([answers, project.at("rules")?.params]);
  const taught = known?.key === key ? known : await teach(project, fitted, answers);
  return project.keep("taught", "model", { ...taught, stored, key });
}

/** What the answers add to the weights, as a table for reading; none without answers. */
export async function lessonTables(project: Project): Promise<Record<string, HeldTable>> {
  const lesson = isTaught(project) ? (await taughtOf(project)).lesson : undefined;
  if (!lesson) return {};
  const rows = correctionTerms(lesson.pool, lesson.correction).map(({ variable, name, bits }) => [
    variable,
    name,
    Number(bits.toFixed(3)) + 0,
  ]);
  return { graded_answers: tableOf(["variable", "term", "weight"], rows) };
}
