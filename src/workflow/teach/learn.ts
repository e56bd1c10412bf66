import { InputError } from "../../engine/errors.ts";
import { TEACHING } from "../../engine/graded/constants.ts";
import { countShared } from "../../engine/space/pair-list.ts";
import { counted, formatCount } from "../../engine/words.ts";
import { refitIfOutdated } from "../automatic/earlier-model.ts";
import { linkageOf } from "../data/linkage.ts";
import { needsModel } from "../project/needs.ts";
import { Project } from "../project/project.ts";
import { refreshes } from "../project/replay.ts";
import { isOneToOne } from "../result/links.ts";
import { result } from "../result/result.ts";
import { resultOf } from "../result/stored.ts";
import { DecisionStore } from "../review/decision-store.ts";
import { idOf } from "../review/in-force.ts";
import { readAnswers } from "./answer-file.ts";
import { checkAnswers } from "./contradictions.ts";
import { answersIn, isTeachable } from "./taught.ts";

/** How far some answers moved the result. */
export interface Movement {
  answers: number;
  matches: number;
  won: number;
  lost: number;
}

export function describeMovement({ answers, matches, won, lost }: Movement): string {
  return `${counted(answers, "answer")} won ${counted(won, "match", "matches")} and lost ${formatCount(lost)}, which leaves ${formatCount(matches)}`;
}

/** Whether the last answers moved so few pairs, besides those answered, that further ones will hardly pay. `total` counts all answers. */
export const hasSettled = ({ answers, matches, won, lost }: Movement, total: number): boolean =>
  total >= TEACHING.fewestToSettle &&
  answers >= TEACHING.recent / 2 &&
  won + lost <= TEACHING.settled * (matches + 1) * (answers / TEACHING.recent) + answers / 5;

export const SETTLED = "More answers will change little.";

/** Makes a change, and then the result and the saved files again as they were made before. */
export function keepingResult(project: Project, change: () => Promise<unknown>): Promise<void> {
  return project.transact(async () => {
    const oneToOne = isOneToOne(project);
    const saved = project.done().filter((done) => done.step.stage === "export" && refreshes(project, done));
    project.clear(["result", "export"]);
    await refitIfOutdated(project);
    await change();
    await project.apply(result, { oneToOne });
    for (const { step, params } of saved) await project.apply(step, params);
  });
}

/** Takes a file of answers whole, or not at all. Gives lines on what they did. */
export async function learnFrom(project: Project, path: string): Promise<string[]> {
  const lacking = needsModel(project);
  if (lacking) throw new InputError(`Learning needs ${lacking} first.`);
  const store = await DecisionStore.open(project, isOneToOne(project));
  const read = await readAnswers(path, await linkageOf(project), (text) => project.notice(text));
  const given = read.map((answer) => ({ ...answer, audit: store.isAudited(answer, answer.audit) }));
  if (given.length === 0) return ["The file has no answer. Fill in its third column."];
  checkAnswers(path, given, store.all, store.limits);
  const noteLast = given.toSorted((x, y) => Number(x.note !== "") - Number(y.note !== ""));
  const distinct = [...new Map(noteLast.map((answer) => [idOf(answer), answer])).values()];
  const changed = distinct.filter(
    (answer) => (store.verdictOn(answer) ?? answer.verdict) !== answer.verdict,
  ).length;
  if (changed > 0) project.notice(`${counted(changed, "earlier decision")} changed.`);
  const before = project.has("result") ? (await resultOf(project)).matches : undefined;
  await keepingResult(project, () => store.setAll(distinct));
  const { matches } = await resultOf(project);
  const kept = before ? countShared(matches, before) : 0;
  const movement = {
    answers: distinct.length,
    matches: matches.a.length,
    won: matches.a.length - kept,
    lost: (before?.a.length ?? 0) - kept,
  };
  const teaches = isTeachable(project) && distinct.some(({ audit }) => !audit);
  return [
    describeMovement(movement),
    ...(teaches && hasSettled(movement, answersIn(store.all).length) ? [SETTLED] : []),
  ];
}
