// Splitting and joining clusters. Both are review decisions on the pairs concerned, so they outlive any model.

import { indexesWhere } from "../../engine/columns/arrays.ts";
import type { Side } from "../../engine/columns/association.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { InputError } from "../../engine/errors.ts";
import type { Verdict } from "../../engine/review/apply-review.ts";
import type { MatchLimits } from "../../engine/review/record-use.ts";
import { linkageOf } from "../data/linkage.ts";
import { singleFilesOf } from "../data/stacked-files.ts";
import { Project } from "../project/project.ts";
import { isOneToOne } from "../result/links.ts";
import { type Deciding, DecisionStore } from "../review/decision-store.ts";
import { idOf, type Pair, rowOfKey } from "../review/in-force.ts";
import { keepingResult } from "../teach/learn.ts";
import { entitiesOf } from "./entities.ts";

/** The records of an entity as rows of the pass in hand, by side. */
async function rowsAround(
  project: Project,
  record: number,
): Promise<{ all: Record<Side, number[]>; side: Side; row: number }> {
  const { whole, lowest } = await entitiesOf(project);
  const own = await linkageOf(project);
  const countA = whole.linkage.a.keys.length;
  const placeOf = (one: number): { side: Side; row: number } => {
    const side = one < countA ? "a" : "b";
    const row = rowOfKey(own[side], whole.linkage[side].keys[one < countA ? one : one - countA]);
    if (row < 0) throw new InputError("An earlier pass made this cluster. Open its backup to change it.");
    return { side, row };
  };
  const places = Array.from(
    indexesWhere(lowest.length, (one) => lowest[one] === lowest[record]),
    placeOf,
  );
  const on = (side: Side): number[] => places.filter((place) => place.side === side).map(({ row }) => row);
  return { all: { a: on("a"), b: on(own.deduplicate ? "a" : "b") }, ...placeOf(record) };
}

function pairsBetween(project: Project, as: readonly number[], bs: readonly number[]): Pair[] {
  const pairs = as.flatMap((a) => bs.map((b) => (project.deduplicate && b < a ? { a: b, b: a } : { a, b })));
  return project.deduplicate ? pairs.filter(({ a, b }) => a !== b) : pairs;
}

/** Makes the decisions and the result again. Gives what undoes it. */
async function decide(project: Project, changes: (store: DecisionStore) => Deciding[]): Promise<Deciding[]> {
  const store = await DecisionStore.open(project, isOneToOne(project));
  const wanted = changes(store);
  const before = wanted.map(({ a, b }): Deciding => ({
    regrouping: false,
    ...(store.decisionOn({ a, b }) ?? { a, b }),
  }));
  await keepingResult(project, () => store.setAll(wanted));
  return before;
}

const judged =
  (verdict: Verdict) =>
  (pair: Pair): Deciding => ({ a: pair.a, b: pair.b, verdict, regrouping: true });

export const undoRegrouping = (project: Project, before: Deciding[]): Promise<Deciding[]> =>
  decide(project, () => before);

/** Rejects the record's pair with each other record of its entity. Those that were accepted with it stay together. */
export async function splitOff(project: Project, record: number): Promise<Deciding[]> {
  const { all, side, row } = await rowsAround(project, record);
  const pairs = side === "a" ? pairsBetween(project, [row], all.b) : pairsBetween(project, all.a, [row]);
  if (pairs.length === 0) throw new InputError("This record is on its own already.");
  return decide(project, (store) => {
    const accepted = project.deduplicate ? pairs.filter((pair) => store.verdictOn(pair) === "match") : [];
    const partners = accepted.map(({ a, b }) => (a === row ? b : a));
    return [
      ...pairs.map(judged("non-match")),
      ...pairsBetween(project, partners.slice(0, 1), partners).map(judged("match")),
    ];
  });
}

function checkJoinable(
  project: Project,
  linkage: Linkage,
  { single }: MatchLimits,
  { a, b }: Record<Side, number[]>,
): void {
  if (a.length === 0 || b.length === 0)
    throw new InputError("Two records of one file can be joined only through a record of the other.");
  const files = singleFilesOf(project, linkage);
  const bits = a.flatMap((row) => files?.[row] || []);
  const tooMany = linkage.deduplicate
    ? (single.a && a.length > 2) || new Set(bits).size < bits.length
    : (single.a && b.length > 1) || (single.b && a.length > 1);
  if (tooMany)
    throw new InputError(
      "The cardinality does not let one entity hold all these records. Split the wrong one off first.",
    );
}

/** Accepts enough pairs to hold the entities of two records together, and takes back any rejection among them. */
export async function joinClusters(project: Project, first: number, second: number): Promise<Deciding[]> {
  const { lowest } = await entitiesOf(project);
  if (lowest[first] === lowest[second])
    throw new InputError("These are one cluster already. Choose another.");
  const [{ all: x }, { all: y }] = [await rowsAround(project, first), await rowsAround(project, second)];
  const all = { a: [...x.a, ...y.a], b: [...x.b, ...y.b] };
  const linkage = await linkageOf(project);
  return decide(project, (store) => {
    checkJoinable(project, linkage, store.limits, all);
    const [inA, inB] = [new Set(all.a), new Set(all.b)];
    const objections = store.all.filter(
      ({ a, b, verdict }) => verdict !== "match" && inA.has(a) && inB.has(b),
    );
    const holding = [
      ...pairsBetween(project, [all.a[0]], all.b),
      ...pairsBetween(project, all.a, [all.b[0]]),
    ];
    const pairs = new Map([...holding, ...objections].map((pair) => [idOf(pair), pair]));
    return [...pairs.values()].filter((pair) => store.verdictOn(pair) !== "match").map(judged("match"));
  });
}
