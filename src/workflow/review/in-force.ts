import { lowerBound, sharedCopy } from "../../engine/columns/arrays.ts";
import type { Side } from "../../engine/columns/association.ts";
import { cellOf, type Dataset } from "../../engine/columns/dataset.ts";
import type { Linkage } from "../../engine/columns/linkage.ts";
import { InputError } from "../../engine/errors.ts";
import type { Verdict } from "../../engine/review/apply-review.ts";
import type { PairList } from "../../engine/space/pair-list.ts";
import { counted } from "../../engine/words.ts";
import { digestOf } from "../../store/format.ts";
import { asRead, linkageOf } from "../data/linkage.ts";
import { hasPasses } from "../passes/whole.ts";
import type { Project } from "../project/project.ts";
import type { Recipe } from "../project/recipe.ts";
import { loadDecisions, type PairDecision } from "./decisions.ts";

// A decision holds only for the two records that the person saw. `follow.ts` moves it along with them.

/** Two records, by row. */
export interface Pair {
  a: number;
  b: number;
}

export type DecidedPair = Pair & PairDecision;

export interface SortedDecisions {
  inForce: DecidedPair[];
  /** Made on records that have since changed or gone. */
  setAside: PairDecision[];
  /** On records that an earlier pass has matched. */
  spent: PairDecision[];
}

export const pairListOf = (pairs: readonly Pair[]): PairList => ({
  a: sharedCopy(pairs.map(({ a }) => a)),
  b: sharedCopy(pairs.map(({ b }) => b)),
});

export const pairsIn = ({ a, b }: PairList): Pair[] => Array.from(a, (row, i) => ({ a: row, b: b[i] }));

export const idOf = ({ a, b }: Pair): string => `${a} ${b}`;

/** The row that has a key, or -1. */
export function rowOfKey({ keys }: Dataset, key: number): number {
  const row = lowerBound(keys, key);
  return keys[row] === key ? row : -1;
}

export function pairOfKeys(linkage: Linkage, keyA: number, keyB: number): Pair {
  const rowOf = (side: Side, key: number): number => {
    const { keys } = linkage[side];
    const row = rowOfKey(linkage[side], key);
    if (row >= 0) return row;
    const file = linkage.deduplicate ? "The data set" : side.toUpperCase();
    throw new InputError(
      `${file} has no record with key ${key}. Its keys lie from ${keys[0]} to ${keys.at(-1)}.`,
    );
  };
  const [a, b] = [rowOf("a", keyA), rowOf("b", keyB)];
  if (!linkage.deduplicate) return { a, b };
  if (a === b) throw new InputError("A pair needs two different records.");
  return { a: Math.min(a, b), b: Math.max(a, b) };
}

/** The leading letter keeps a spreadsheet from taking a digest for a number. */
export function pairDigester(recipe: Recipe, linkage: Linkage): (pair: Pair) => string {
  const [inA, inB] = (["a", "b"] as const).map((side) => asRead(recipe, linkage, side).columns);
  return ({ a, b }) => {
    const records = [inA.map((column) => cellOf(column, a)), inB.map((column) => cellOf(column, b))];
    return `h${digestOf([linkage.deduplicate, records]).slice(0, 16)}`;
  };
}

export async function sortDecisions(project: Project): Promise<SortedDecisions> {
  const linkage = await linkageOf(project);
  const digest = pairDigester(project, linkage);
  const sorted: SortedDecisions = { inForce: [], setAside: [], spent: [] };
  for (const decision of await loadDecisions(project)) {
    const pair = { a: rowOfKey(linkage.a, decision.keyA), b: rowOfKey(linkage.b, decision.keyB) };
    if (pair.a >= 0 && pair.b >= 0 && digest(pair) === decision.digest)
      sorted.inForce.push({ ...decision, ...pair });
    else if ((pair.a < 0 || pair.b < 0) && hasPasses(project)) sorted.spent.push(decision);
    else sorted.setAside.push(decision);
  }
  return sorted;
}

export const withVerdict = (decided: readonly DecidedPair[], wanted: Verdict): PairList =>
  pairListOf(decided.filter(({ verdict }) => verdict === wanted));

export const describeSetAside = (count: number): string =>
  `Set aside: ${counted(count, "review decision")} on records that have changed or are not in the present data. ` +
  "Each holds again when its records are back.";
