import { chooseName } from "../../engine/choose.ts";
import { pairsOnKey } from "../../engine/columns/key.ts";
import { joinColumns, type Linkage } from "../../engine/columns/linkage.ts";
import type { Variable } from "../../engine/columns/variable.ts";
import { InputError } from "../../engine/errors.ts";
import {
  type Accuracy,
  blockingRecall,
  evaluateClusters,
  evaluateLinks,
} from "../../engine/evaluate/evaluate.ts";
import { memo } from "../../engine/memo.ts";
import { counted, formatCount } from "../../engine/words.ts";
import { columnNames, linkageOf } from "../data/linkage.ts";
import { savedParams } from "../passes/saved-result.ts";
import { wholeClusters, wholeResultOf } from "../passes/whole.ts";
import type { Project } from "../project/project.ts";
import type { Recipe } from "../project/recipe.ts";
import { searchSpace } from "../space/search-space.ts";
import { laySpace, spaceOf } from "../space/space.ts";

export interface Evaluation extends Accuracy {
  blockingRecall: number;
}

/** The common variables, and the columns that both files have. */
export function truthColumns({ data, variables }: Recipe): string[] {
  const [a = [], b = a] = [data.tables.dsa, data.tables.dsb].map((table) => table?.columns.slice(1));
  return [...new Set([...variables, ...a.filter((name) => b.includes(name))])];
}

const truthsOf = memo<Linkage, Map<string, Variable>>(() => new Map());

/** One of the `truthColumns`, on which the records of one entity are equal. */
export async function truthOf(project: Project, given: string, records?: Linkage): Promise<Variable> {
  const linkage = records ?? (await linkageOf(project));
  const name = chooseName("truth column", given, truthColumns(project));
  if (project.variables.includes(name)) return linkage.variable(name);
  const [a, b] = [linkage.a, linkage.b].map((dataset) => dataset.columns[columnNames(dataset).indexOf(name)]);
  const truth = truthsOf(linkage).get(name) ?? joinColumns(name, a, b, linkage.missing);
  truthsOf(linkage).set(name, truth);
  return truth;
}

/** Blocking recall visits every true pair, and a wrong truth column such as sex would make billions of them. */
const MOST_TRUE_PAIRS = 1e8;

export async function usableTruth(project: Project, column: string): Promise<Variable> {
  const truth = await truthOf(project, column);
  const pairs = pairsOnKey(truth, project.deduplicate);
  if (pairs <= MOST_TRUE_PAIRS) return truth;
  throw new InputError(
    `${counted(pairs, "pair")} are equal on ${truth.name}, too many for a truth column. Choose one that identifies an entity.`,
  );
}

/** Names the column that the viewer and the report evaluate against. */
export async function setTruth(project: Project, column: string): Promise<void> {
  const name = chooseName("truth column", column, truthColumns(project));
  await project.transact(async () => void (project.data.truth = name));
}

/** Scores the matches of all passes; in deduplication, all the pairs inside each cluster. */
export async function accuracyAgainst(project: Project, column: string): Promise<Accuracy> {
  const whole = await wholeResultOf(project);
  const truth = await truthOf(project, column, whole.linkage);
  return project.deduplicate
    ? evaluateClusters(await wholeClusters(project, whole), truth)
    : evaluateLinks(whole.matches, truth, false);
}

export async function evaluate(project: Project, column: string): Promise<Evaluation> {
  const accuracy = await accuracyAgainst(project, column);
  const saved = savedParams(project, searchSpace);
  const { layout } = await (saved ? laySpace(project, saved) : spaceOf(project));
  return { ...accuracy, blockingRecall: blockingRecall(layout, await usableTruth(project, column)) };
}

export function describeEvaluation(evaluation: Evaluation): string[] {
  const { links, trueLinks, truePairs, precision, recall, f1 } = evaluation;
  return [
    `Precision        ${precision.toFixed(4)}  (${formatCount(trueLinks)} of ${formatCount(links)} links are true)`,
    `Recall           ${recall.toFixed(4)}  (${formatCount(trueLinks)} of ${formatCount(truePairs)} true pairs found)`,
    `F1               ${f1.toFixed(4)}`,
    `Blocking recall  ${evaluation.blockingRecall.toFixed(4)}  (true pairs inside the search space)`,
  ];
}
