import { sumOf } from "../../model/scored.ts";
import { MISSING } from "../grader.ts";
import { EXACT } from "../kinds/kind.ts";
import { agreeing, type Evidence } from "./evidence.ts";
import type { FittedClass } from "./maximisation.ts";

/** The pairs that agree on just these variables and disagree on just those, as bits. */
interface Cell {
  agree: number;
  differ: number;
  /** Only the pairs whose agreements are all exact, among which a small class stands out sooner. */
  exact: boolean;
  pairs: number;
  /** How many of them the model would call matches, were it not for competition. */
  tempting: number;
  /** How many it does call matches. */
  matched: number;
}

/** A cell needs a class of its own when it holds this many times the pairs that the model expects, beyond chance. */
const EXCESS = 1.6;
/** The gain in log-likelihood that counts as beyond chance. */
const SURPRISE = 10;
const CELLS_EXAMINED = 400;

/** Looks for dependence between the variables that the classes found so far do not explain. */
export class Discovery {
  private readonly cells = new Map<number, Cell>();
  /** The cells that each pattern falls in. */
  private readonly cellsOf: Cell[][];
  private readonly tried = new Set<Cell>();

  constructor(private readonly evidence: Evidence) {
    const { scales, levels, patterns } = evidence;
    this.cellsOf = Array.from({ length: patterns }, (_, pattern) => {
      let [agree, differ, exact] = [0, 0, true];
      scales.forEach(({ agrees }, j) => {
        const level = levels[pattern * scales.length + j];
        if (level === MISSING || scales[j].incidental) return;
        if (agrees[level]) agree |= 1 << j;
        else differ |= 1 << j;
        exact &&= level === EXACT || !agrees[level];
      });
      return (exact ? [false, true] : [false]).map((sharp) => this.cellAt(agree, differ, sharp));
    });
    this.tally("pairs", () => 1);
  }

  /** A new class for the cell that is most in excess, if any is. Takes each pair's lone odds, and its probability. */
  next(
    classes: readonly FittedClass[],
    { lone, p }: Record<"lone" | "p", Float64Array>,
  ): FittedClass | undefined {
    const strong = this.evidence.scales.reduce((bits, scale, j) => bits | (Number(scale.strong) << j), 0);
    this.tally("tempting", (pair) => lone[pair] / (1 + lone[pair]));
    const examined = [...this.cells.values()]
      .filter(
        (cell) =>
          cell.differ & strong &&
          cell.agree & (cell.agree - 1) &&
          (cell.tempting >= 1 || this.singlesOut(cell)) &&
          !this.tried.has(cell),
      )
      .sort((x, y) => y.pairs - x.pairs || x.agree - y.agree || x.differ - y.differ)
      .slice(0, CELLS_EXAMINED);
    let best: { cell: Cell; surprise: number; excess: number } | undefined;
    for (const cell of examined) {
      const expected = classes.reduce((sum, one) => sum + this.expectedIn(cell, one), 0);
      const surprise = cell.pairs * Math.log(cell.pairs / expected) - (cell.pairs - expected);
      if (cell.pairs > EXCESS * expected && surprise > (best?.surprise ?? SURPRISE))
        best = { cell, surprise, excess: cell.pairs - expected };
    }
    if (!best) return undefined;
    this.tried.add(best.cell);
    // Where the matches consist of pairs like this cell's, they must make room: competition alone would keep them in place.
    this.tally("matched", (pair) => p[pair]);
    const { differ } = best.cell;
    const alike = [...this.cells.values()].filter(
      (cell) => !cell.exact && ((cell.differ ^ differ) & strong) === 0,
    );
    const taken = alike.reduce((sum, { matched }) => sum + matched, 0) / (sumOf(p) || 1);
    if (taken > 0.5) classes[1].share *= Math.max(0.05, 1 - taken);
    return this.seed(best.cell, best.excess);
  }

  /** Whether the cell's agreements would pick out one record, so that its pairs may be matches that the model overlooks. */
  private singlesOut({ agree }: Cell): boolean {
    const { features, universe, pairs } = this.evidence;
    return (
      features.reduce((chance, { equal }, j) => ((agree >> j) & 1 ? chance * equal : chance), universe) <
      1e-3 * pairs.a.length
    );
  }

  private cellAt(agree: number, differ: number, exact: boolean): Cell {
    const key = 2 * ((agree << this.evidence.scales.length) | differ) + Number(exact);
    const cell = this.cells.get(key) ?? { agree, differ, exact, pairs: 0, tempting: 0, matched: 0 };
    this.cells.set(key, cell);
    return cell;
  }

  private tally(field: "pairs" | "tempting" | "matched", amount: (pair: number) => number): void {
    const { patternOf, patterns } = this.evidence;
    const sums = new Float64Array(patterns);
    for (let pair = 0; pair < patternOf.length; pair++) sums[patternOf[pair]] += amount(pair);
    for (const cell of this.cells.values()) cell[field] = 0;
    this.cellsOf.forEach((cells, pattern) => cells.forEach((cell) => (cell[field] += sums[pattern])));
  }

  private seed(cell: Cell, pairs: number): FittedClass {
    const { scales } = this.evidence;
    const differs = scales.map((_, j) => Boolean((cell.differ >> j) & 1));
    const levels = scales.map(({ u, prior, incidental }, j) => {
      const likeMatches = differs[j] || incidental ? 0 : (cell.agree >> j) & 1 ? 1 : 0.5;
      return u.map((chance, level) => likeMatches * prior[level] + (1 - likeMatches) * chance);
    });
    const apart = scales.map(({ strong }, j) => strong && differs[j]);
    const one: FittedClass = { role: "related", share: 1, levels, byChance: differs, apart };
    return { ...one, share: Math.min(0.1, pairs / this.expectedIn(cell, one)) };
  }

  private expectedIn({ agree, differ, exact }: Cell, one: FittedClass): number {
    const { features, scales, coverage, universe } = this.evidence;
    const equal = features.map(() => 0);
    let pairs = universe * one.share;
    features.forEach(({ missing }, j) => {
      if (scales[j].incidental) return void (equal[j] = (1 - missing) * one.levels[j][EXACT]);
      const agreement = agreeing(scales[j], one.levels[j]);
      const within = exact ? one.levels[j][EXACT] : agreement;
      if ((agree >> j) & 1) equal[j] = one.levels[j][EXACT] / within;
      pairs *=
        (agree >> j) & 1
          ? (1 - missing) * within
          : (differ >> j) & 1
            ? (1 - missing) * (1 - agreement)
            : missing;
    });
    return pairs * coverage.chance(equal);
  }
}
