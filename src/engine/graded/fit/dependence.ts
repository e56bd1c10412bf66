import { DEPENDENCE, K } from "../constants.ts";
import { CONFLICT, LEVELS, MISSING, OTHER_NUMBER, RAREST } from "../levels/levels.ts";
import { risingRatios } from "./isotonic.ts";

// Some variables say the same thing, as town and postcode do, or change together, as they do when a person moves. Taken
// as independent they would count one event twice. So in each class they follow a tree (Chow and Liu, 1968).

/** The levels in broad grades, whose cross tables have enough pairs in them. */
export const GRADES = ["close", "alike", "far"] as const;
const FAR = 2;
export const CELLS = GRADES.length ** 2;

const GRADE_OF = new Int8Array(LEVELS + 1).map((_, level) => {
  if (level === MISSING) return -CELLS;
  if (level === OTHER_NUMBER) return 1;
  const step = level - (level >= CONFLICT ? CONFLICT : RAREST);
  return step < DEPENDENCE.closeLevels ? 0 : step < DEPENDENCE.alikeLevels ? 1 : FAR;
});

/** The cell of the cross table for two levels; negative if a value is missing. */
export const cellOf = (first: number, second: number): number =>
  GRADES.length * GRADE_OF[first] + GRADE_OF[second];

export const isNear = (level: number): boolean => GRADE_OF[level] >= 0 && GRADE_OF[level] !== FAR;

export const byGrade = (chances: readonly number[]): number[] =>
  GRADES.map((_, grade) =>
    chances.reduce((sum, chance, level) => sum + (GRADE_OF[level] === grade ? chance : 0), 0),
  );

/** Two variables, and the bits added to a pair in each cell. */
export interface Dependence {
  first: number;
  second: number;
  weights: number[];
}

/** `evidence` is the log2 likelihood that the weights gain over independence. */
export type Association = Pick<Dependence, "weights"> & { evidence: number };

const gradesIn = (cell: number): number[] => [Math.floor(cell / GRADES.length), cell % GRADES.length];

/** How far the matches' disagreements go together. Each cell's lift over independence is shrunk towards 1. */
export function amongMatches(matches: ArrayLike<number>): Association {
  const quadrantOf = (cell: number): number =>
    gradesIn(cell).reduce((at, grade) => 2 * at + Number(grade === FAR), 0);
  const counts = [0, 0, 0, 0];
  for (let cell = 0; cell < CELLS; cell++) counts[quadrantOf(cell)] += matches[cell];
  const total = counts.reduce((sum, count) => sum + count);
  const lifts = counts.map(
    (count, at) => (count * total) / ((count + counts[at ^ 1]) * (count + counts[at ^ 2])),
  );
  const { shrinkage } = DEPENDENCE;
  return {
    weights: Array.from({ length: CELLS }, (_, cell) =>
      Math.log2((1 - shrinkage) * lifts[quadrantOf(cell)] + shrinkage),
    ),
    evidence:
      lifts[3] > 1 && counts[3] >= 3
        ? counts.reduce((sum, count, at) => sum + (count > 0 ? count * Math.log2(lifts[at]) : 0), 0)
        : 0,
  };
}

/** A count less its sampling error. */
export const atLeast = (count: number): number => Math.max(0, count - DEPENDENCE.errors * Math.sqrt(count));

/**
 * How far non-matches agree on both variables more often than chance has it. `others` counts those among the
 * candidates, which can only be too few; `u` is each variable's by grade, over `pairs` pairs.
 */
export function amongNonMatches(
  others: ArrayLike<number>,
  u: readonly number[][],
  pairs: number,
): Association {
  const weights = Array.from({ length: CELLS }, (_, cell) => {
    const [first, second] = gradesIn(cell);
    const lift = others[cell] / (pairs * u[0][first] * u[1][second]);
    return first !== FAR && second !== FAR && lift > 1 && lift < Infinity
      ? -Math.log2(Math.min(lift, 1 / Math.max(u[0][first], u[1][second])))
      : 0;
  });
  return { weights, evidence: weights.reduce((sum, weight, cell) => sum - weight * others[cell], 0) };
}

/** The strongest dependences that form no cycle. */
export function dependenceTree(
  among: readonly number[],
  associationOf: (first: number, second: number) => Association,
): Dependence[] {
  const edges = among
    .flatMap((first, i) =>
      among.slice(i + 1).map((second) => ({ first, second, ...associationOf(first, second) })),
    )
    .filter(({ evidence }) => evidence > DEPENDENCE.leastEvidence)
    .sort((x, y) => y.evidence - x.evidence);
  const groups = new Map(among.map((variable) => [variable, variable]));
  return edges.flatMap(({ first, second, weights }) => {
    const [kept, gone] = [groups.get(first) ?? first, groups.get(second)];
    if (kept === gone) return [];
    for (const [variable, group] of groups) if (group === gone) groups.set(variable, kept);
    return { first, second, weights };
  });
}

/**
 * Errors may crowd into a few records, or come one to a record. This gives log2 of the matches that are unequal on k
 * variables, over the number there would be if each variable were so at its own rate, independently.
 */
export function errorWeights(matches: ArrayLike<number>, rates: readonly number[]): number[] {
  const total = Array.from(matches).reduce((sum, count) => sum + count);
  const independent = rates.reduce(
    (chances, rate) => [...chances, 0].map((chance, k) => chance * (1 - rate) + (chances[k - 1] ?? 0) * rate),
    [1],
  );
  // More errors never speak for a match.
  const lifts = risingRatios(
    independent.map((_, k) => matches[k] + K("EP", 2)).reverse(),
    independent.map((chance) => total * chance + K("EP", 2)).reverse(),
  );
  return lifts.reverse().map((lift) => Math.log2(lift));
}
