// Teaching and auditing a project, with the truth column in the place of a person.
import { shareKey } from "../src/engine/columns/key.ts";
import { drawSample } from "../src/engine/audit/draw.ts";
import type { Interval } from "../src/engine/audit/estimate.ts";
import { Random } from "../src/engine/random.ts";
import { auditStrata, keepSample, audit } from "../src/workflow/audit/audit.ts";
import { qualityOf } from "../src/workflow/audit/quality.ts";
import { auditedPairs } from "../src/workflow/audit/sample.ts";
import { withProject } from "../src/workflow/project/open.ts";
import type { Project } from "../src/workflow/project/project.ts";
import { accuracyAgainst, truthOf } from "../src/workflow/result/evaluation.ts";
import { result } from "../src/workflow/result/result.ts";
import { DecisionStore } from "../src/workflow/review/decision-store.ts";
import { saveDecisions } from "../src/workflow/review/decisions.ts";
import type { Pair } from "../src/workflow/review/in-force.ts";
import { questionsFor } from "../src/workflow/teach/questions.ts";

const ROUNDS = 5;
const ROUND = 20;
const AUDITED = 200;
const AUDIT_SEEDS = 20;

async function answer(
  project: Project,
  column: string,
  pairs: readonly Pair[],
  isWrong = (): boolean => false,
): Promise<void> {
  const truth = [await truthOf(project, column)];
  const store = await DecisionStore.open(project, false);
  await store.setAll(
    pairs.map((pair) => ({
      ...pair,
      verdict: shareKey(truth, pair.a, pair.b) === isWrong() ? "non-match" : "match",
    })),
  );
  await project.apply(result, { oneToOne: false });
}

async function forgetAnswers(project: Project): Promise<void> {
  await saveDecisions(project, []);
  await project.apply(result, { oneToOne: false });
}

/** F1 after each round. */
async function taught(project: Project, column: string, wrong: number): Promise<number[]> {
  const random = new Random(70_001);
  const scores = [];
  for (let round = 0; round < ROUNDS; round++) {
    await answer(project, column, await questionsFor(project, ROUND), () => random.chance(wrong));
    scores.push((await accuracyAgainst(project, column)).f1);
  }
  await forgetAnswers(project);
  return scores;
}

/** For each seed, the intervals and the true rates of the result once it is audited. */
export type Audits = Record<"precision" | "recall", Interval & { truth: number }>[];

async function audited(project: Project, column: string): Promise<Audits> {
  // The strata do not depend on the seed, and take the longest.
  const strata = await auditStrata(project, false);
  const audits: Audits = [];
  for (let seed = 1; seed <= AUDIT_SEEDS; seed++) {
    await saveDecisions(project, []);
    const step = { ...audit, run: () => keepSample(project, drawSample(strata, AUDITED, seed)) };
    await project.apply(step, { pairs: AUDITED, seed, oneToOne: false });
    await answer(project, column, await auditedPairs(project));
    const [{ precision, recall }, truth] = [qualityOf(project), await accuracyAgainst(project, column)];
    if (precision && recall)
      audits.push({
        precision: { ...precision, truth: truth.precision },
        recall: { ...recall, truth: truth.recall },
      });
  }
  return audits;
}

export interface Answered {
  right: number[];
  /** With one answer in twenty wrong. */
  careless: number[];
  audits: Audits;
}

export const withAnswers = (path: string, column: string): Promise<Answered> =>
  withProject(path, "write", { threads: 1 }, async (project) => ({
    right: await taught(project, column, 0),
    careless: await taught(project, column, 1 / 20),
    audits: await audited(project, column),
  }));
