import { MISSING } from "../grader.ts";
import { EXACT } from "../kinds/kind.ts";
import { agreeing, type Evidence } from "./evidence.ts";
import type { FittedClass } from "./maximisation.ts";

/** The pairs that agree on just these variables and disagree on just those, as bits. */
interface Cell {
  agree: number;
  differ: number;
  pairs: number;
  /** How many of them the model would call matches, were it not for competition. */
  tempting: number;
}

/** A cell needs a class of its own when it holds this many times the pairs that the model expects, beyond chance. */
const EXCESS = 1.6;
/** The gain in log-likelihood that counts as beyond chance. */
const SURPRISE = 10;
const CELLS_EXAMINED = 400;

/** Looks for dependence between the variables that the classes found so far do not explain. */
export class Discovery {
  private readonly cells: Cell[] = [];
  private readonly cellOf: Int32Array;
  private readonly tried = new Set<Cell>();

  constructor(private readonly evidence: Evidence) {
    const { scales, levels, patterns, patternOf } = evidence;
    const numbers = new Map<number, number>();
    this.cellOf = new Int32Array(patterns).map((_, pattern) => {
      const cell = { agree: 0, differ: 0, pairs: 0, tempting: 0 };
      scales.forEach(({ agrees }, j) => {
        const level = levels[pattern * scales.length + j];
        if (level !== MISSING) cell[agrees[level] ? "agree" : "differ"] |= 1 << j;
      });
      const key = (cell.agree << scales.length) | cell.differ;
      if (!numbers.has(key)) numbers.set(key, this.cells.push(cell) - 1);
      return numbers.get(key) ?? 0;
    });
    for (let i = 0; i < patternOf.length; i++) this.cells[this.cellOf[patternOf[i]]].pairs++;
  }

  /** A new class for the cell that is most in excess, if any is. `lone` is each pair's odds. */
  next(classes: readonly FittedClass[], lone: Float64Array): FittedClass | undefined {
    const { scales, patternOf } = this.evidence;
    const strong = scales.reduce((bits, scale, j) => bits | (Number(scale.strong) << j), 0);
    for (const cell of this.cells) cell.tempting = 0;
    for (let i = 0; i < lone.length; i++)
      this.cells[this.cellOf[patternOf[i]]].tempting += lone[i] / (1 + lone[i]);
    const examined = this.cells
      .filter(
        (cell) =>
          cell.differ & strong &&
          cell.agree & (cell.agree - 1) &&
          cell.tempting >= 1 &&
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
    return this.seed(best.cell, best.excess);
  }

  private seed(cell: Cell, pairs: number): FittedClass {
    const { scales } = this.evidence;
    const differs = scales.map((_, j) => Boolean((cell.differ >> j) & 1));
    const levels = scales.map(({ u, prior }, j) => {
      const likeMatches = differs[j] ? 0 : (cell.agree >> j) & 1 ? 1 : 0.5;
      return u.map((chance, level) => likeMatches * prior[level] + (1 - likeMatches) * chance);
    });
    const apart = scales.map(({ strong }, j) => strong && differs[j]);
    const one: FittedClass = { role: "related", share: 1, levels, byChance: differs, apart };
    return { ...one, share: Math.min(0.1, pairs / this.expectedIn(cell, one)) };
  }

  private expectedIn({ agree, differ }: Cell, one: FittedClass): number {
    const { features, scales, coverage, universe } = this.evidence;
    const equal = features.map(() => 0);
    let pairs = universe * one.share;
    features.forEach(({ missing }, j) => {
      const agreement = agreeing(scales[j], one.levels[j]);
      if ((agree >> j) & 1) equal[j] = one.levels[j][EXACT] / agreement;
      pairs *=
        (agree >> j) & 1
          ? (1 - missing) * agreement
          : (differ >> j) & 1
            ? (1 - missing) * (1 - agreement)
            : missing;
    });
    return pairs * coverage.chance(equal);
  }
}
