import { Forest } from "../../assign/forest.ts";
import { AGREEMENT, DEPENDENCE } from "../constants.ts";
import { LEVELS, MISSING, OTHER_NUMBER, stepOf, stepsFrom } from "../levels/levels.ts";
import { risingRatios } from "./isotonic.ts";

// Some variables say the same thing, as town and postcode do, or change together, as they do when a person moves. Taken
// as independent they would count one event twice. So in each class they follow a tree (Chow and Liu, 1968).

/** The levels in broad grades, whose cross tables have enough pairs in them. */
export const GRADES = ["strong", "weak", "none"] as const;
const FAR = 2;
export const CELLS = GRADES.length ** 2;

const GRADE_OF = new Int8Array(LEVELS + 1).map((_, level) => {
  if (level === MISSING) return -CELLS;
  if (level === OTHER_NUMBER) return 1;
  const step = stepOf(level);
  return step < stepsFrom(AGREEMENT.strong) ? 0 : step < stepsFrom(AGREEMENT.weak) ? 1 : FAR;
});

/** The cell of the cross table for two levels; negative if a value is missing. */
export const cellOf = (first: number, second: number): number =>
  GRADES.length * GRADE_OF[first] + GRADE_OF[second];

/** The pairs in each cell, from their levels on two variables. With `p`, the matches among them. */
export function crossTable(xs: Uint8Array, ys: Uint8Array, p?: Float64Array): Float64Array {
  const cells = new Float64Array(CELLS);
  for (let i = 0; i < xs.length; i++) {
    const cell = cellOf(xs[i], ys[i]);
    if (cell >= 0) cells[cell] += p ? p[i] : 1;
  }
  return cells;
}

export const isNear = (level: number): boolean => GRADE_OF[level] >= 0 && GRADE_OF[level] !== FAR;

export const byGrade = (chances: readonly number[]): number[] =>
  GRADES.map((_, grade) =>
    chances.reduce((sum, chance, level) => sum + (GRADE_OF[level] === grade ? chance : 0), 0),
  );

/** Two variables, and the bits added to a pair in each cell. */
export interface Dependence {
  among: "matches" | "non-matches";
  first: number;
  second: number;
  weights: number[];
}

/**
 * A dependence at work. Among non-matches a rare value gains more from it than a common one: those with one foreign
 * name share their foreign nationality. So where the weaker variable is equal, on a value of frequency f, it is taken
 * to follow the other in a share k of the pairs, which makes the lift k / f + 1 - k.
 */
export class JointWeight {
  readonly first: number;
  readonly second: number;
  /** The variable that is more often equal by chance. */
  readonly weaker: number;
  private readonly weights: Float64Array;
  private readonly following: Float64Array;
  private readonly chance: number;
  private readonly lastAdjustments = new Float64Array(CELLS);
  private readonly lastWeights = new Float64Array(CELLS);

  /** `chances` are the variables' u for equality. */
  constructor({ among, first, second, weights }: Dependence, chances: readonly number[]) {
    this.first = first;
    this.second = second;
    this.weaker = chances[first] > chances[second] ? first : second;
    this.chance = chances[this.weaker];
    this.weights = Float64Array.from(weights);
    const following = (weight: number): number =>
      Math.min(1, ((2 ** -weight - 1) * this.chance) / (1 - this.chance));
    this.following = this.weights.map((weight) => (among === "matches" ? 0 : following(weight)));
  }

  /** From the two levels, and the weaker variable's adjustment for term frequency. */
  weigh(first: number, second: number, adjustment: number): number {
    const cell = cellOf(first, second);
    if (cell < 0) return 0;
    const share = this.following[cell];
    if (share === 0 || adjustment === 0) return this.weights[cell];
    // Pairs of one record follow each other, and have the same value where they are equal.
    if (adjustment === this.lastAdjustments[cell]) return this.lastWeights[cell];
    this.lastAdjustments[cell] = adjustment;
    return (this.lastWeights[cell] = -Math.log2(
      (share * Math.exp(Math.LN2 * adjustment)) / this.chance + 1 - share,
    ));
  }
}

/** `evidence` is the log2 likelihood that the weights gain over independence. */
type Lifts = Pick<Dependence, "weights"> & { evidence: number };

const gradesIn = (cell: number): number[] => [Math.floor(cell / GRADES.length), cell % GRADES.length];

/** How far the matches' disagreements go together. Each cell's lift over independence is shrunk towards 1. */
export function amongMatches(matches: ArrayLike<number>): Lifts {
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
      lifts[3] > 1 && counts[3] >= DEPENDENCE.fewestPairs
        ? counts.reduce((sum, count, at) => sum + (count > 0 ? count * Math.log2(lifts[at]) : 0), 0)
        : 0,
  };
}

/** A count less its sampling error. */
export const atLeast = (count: number): number => Math.max(0, count - DEPENDENCE.errors * Math.sqrt(count));

/** The cross table of two variables over some random pairs. */
export interface RandomTable {
  first: number;
  second: number;
  cells: Float64Array;
  /** If the pairs are those equal on one of the two: 0 or 1 for which, and their part of its strong agreement. */
  equal?: { side: number; part: number };
}

/**
 * By cell, the non-matches that a table of random pairs shows, if anything too few. Each variable has its `shares` of
 * the `pairs` by grade. How many are drawn with the rarer of a cell's grades is mostly luck, so the table gives only the
 * part of those that lie in the cell. Some of the `matches` are drawn too, and by chance more than their share.
 */
export function beyondMatches(
  { cells, equal }: Pick<RandomTable, "cells" | "equal">,
  matches: ArrayLike<number>,
  shares: readonly number[][],
  pairs: number,
): Float64Array {
  // Matches crowd among equal pairs, so there even those that the model has yet to find would count.
  const crowding = equal ? DEPENDENCE.unfound / equal.part : 1;
  return cells.map((drawn, cell) => {
    if (drawn === 0) return 0;
    const grades = gradesIn(cell);
    const rarer = equal?.side ?? (shares[0][grades[0]] < shares[1][grades[1]] ? 0 : 1);
    let among = 0;
    for (let other = 0; other < CELLS; other++)
      if (gradesIn(other)[rarer] === grades[rarer]) among += cells[other];
    const scale = (pairs * shares[rarer][grades[rarer]]) / among;
    const expected = (crowding * matches[cell]) / scale;
    // Binomial, with two more pairs outside the cell, so that a full one has an error too.
    const errorOf = (count: number): number => Math.sqrt(count * (1 - drawn / (among + 2)));
    const least =
      drawn - DEPENDENCE.errors * errorOf(drawn) - expected - DEPENDENCE.matchErrors * errorOf(expected);
    return least > 0 ? scale * least : 0;
  });
}

/**
 * How far non-matches agree on both variables more often than chance has it. `others` counts them, if
 * anything too few; `u` is each variable's by grade, over `pairs` pairs.
 */
export function amongNonMatches(others: ArrayLike<number>, u: readonly number[][], pairs: number): Lifts {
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
  among: Dependence["among"],
  variables: readonly number[],
  associationOf: (first: number, second: number) => Lifts,
): Dependence[] {
  const edges = variables
    .flatMap((first, i) =>
      variables.slice(i + 1).map((second) => ({ first, second, ...associationOf(first, second) })),
    )
    .filter(({ evidence }) => evidence > DEPENDENCE.leastEvidence)
    .sort((x, y) => y.evidence - x.evidence);
  const groups = new Forest(Math.max(0, ...variables) + 1);
  return edges.flatMap(({ first, second, weights }) => {
    if (groups.root(first) === groups.root(second)) return [];
    groups.join(first, second);
    return { among, first, second, weights };
  });
}

/** Those of the `later` dependences that an `earlier` tree has too. */
export const alsoIn = (earlier: readonly Dependence[], later: readonly Dependence[]): Dependence[] =>
  later.filter(({ among, first, second }) =>
    earlier.some((edge) => edge.among === among && edge.first === first && edge.second === second),
  );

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
    independent.map((_, k) => matches[k] + DEPENDENCE.priorPairs).reverse(),
    independent.map((chance) => total * chance + DEPENDENCE.priorPairs).reverse(),
  );
  return lifts.reverse().map((lift) => Math.log2(lift));
}
