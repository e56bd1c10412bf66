import { type Feature, isCategory } from "../columns/features.ts";
import { GUARD, RARITIES } from "../constants.ts";
import { ALIKE, CONFLICT, DIFFERENT, MISSING, OTHER_NUMBER } from "../levels/levels.ts";
import type { Cardinality, VariableModel } from "../parameters.ts";
import { isNear } from "./dependence.ts";
import { risingRatios } from "./isotonic.ts";
import type { Overlap } from "./overlaps.ts";

// The guard against relatives: housemates, twins, namesakes, the flats of one house, the payments of one payer. They
// agree on much, but disagree outright on some variable. So the pairs that disagree outright on it, less the matches
// among them, count the non-matches at each weight of the other variables, and that weight is held to the count.

type Column = Pick<Feature, "role" | "kind" | "equalByChance">;

export interface Guard {
  variable: number;
  /** The levels of outright disagreement. */
  outright: readonly number[];
  /** Whether relatives sometimes agree on it by chance. If so, the pairs that agree on it get a ceiling too. */
  byChance: boolean;
  /**
   * Whether m for outright disagreement is capped. If not, only pairs that lose a record to another pair
   * count as non-matches.
   */
  seldom: boolean;
}

/** A name or a birth date. */
export const isPersonal = ({ role }: Pick<Column, "role">): boolean =>
  role === "given name" || role === "full name" || role === "birth date";

const ladder = (first: number): number[] => RARITIES.map((_, step) => first + step);

const OUTRIGHT = [DIFFERENT, OTHER_NUMBER];

/**
 * If matches are taken to disagree outright seldom on a variable, the levels that count as outright;
 * otherwise none.
 */
function seldomAmongMatches(column: Column, ofPersons: boolean, competing: boolean): number[] {
  if (column.role === "detail") return [...ladder(ALIKE), DIFFERENT];
  // With no competition to part them, things are told apart by the numbers in their texts, and by their places.
  if (column.role !== "other")
    return column.role === "title" && !competing ? [...OUTRIGHT, ...ladder(CONFLICT)] : OUTRIGHT;
  if (ofPersons || competing) return [];
  if (column.kind === "text") return [OTHER_NUMBER];
  return column.kind === "coordinate" && !isCategory(column) ? OUTRIGHT : [];
}

export function guardsOf(
  columns: readonly Column[],
  { a, b }: Cardinality,
  overlaps: readonly Overlap[],
): Guard[] {
  const ofPersons = columns.some(isPersonal);
  return columns.flatMap((column, variable): Guard | [] => {
    // Namesakes' e-mail addresses differ in a number, as the names of things do.
    const repeatsName = overlaps.some(({ whole }) => whole === variable);
    const outright = seldomAmongMatches(column, ofPersons && !repeatsName, a || b);
    const byChance = outright.includes(DIFFERENT) && column.role !== "suffix" && column.role !== "sex";
    if (outright.length > 0) return { variable, outright, byChance, seldom: true };
    if (!a && !b) return [];
    // Monthly payments have dates that are spelt alike, so of a quantity only its value counts.
    const quantity = column.kind === "date" || column.kind === "amount";
    return {
      variable,
      outright: quantity ? [...ladder(ALIKE), DIFFERENT] : OUTRIGHT,
      byChance: true,
      seldom: false,
    };
  });
}

/**
 * The ways to count a guard's non-matches, of which the highest count holds. The firms of one building share a legal
 * form or a trade, so their titles are seldom wholly different, and are also counted with those that conflict.
 */
export function countsOf(guard: Guard, { role }: Pick<Column, "role">): Guard[] {
  if (role !== "title" || guard.outright.includes(CONFLICT)) return [guard];
  return [guard, { ...guard, outright: [...guard.outright, ...ladder(CONFLICT)] }];
}

/** Pairs that another personal variable speaks for have bands of their own, apart from the crowd of housemates. */
export const BANDS = 2 * GUARD.bands;

/** A pair's band, from the weight of the other variables, and of the personal ones among them. */
export function bandOf(others: number, personal: number): number {
  // It is clamped by bit operations, as the processor could not foresee a branch here.
  const band = (others / GUARD.bandBits) | 0;
  const over = (band & ~(band >> 31)) - (GUARD.bands - 1);
  return GUARD.bands - 1 + (over & (over >> 31)) + GUARD.bands * Number(personal > 1e-6);
}

/** By band, the pairs that have the guarded variable. */
export interface BandCounts {
  /** The matches among the pairs that agree, if only roughly. */
  matches: Float64Array;
  /** The pairs that disagree outright, and those of them that lose a record to another pair. */
  disagreeing: Float64Array;
  outbid: Float64Array;
}

/** How often matches, and relatives, disagree outright. */
export function outrightRates(
  { outright, byChance }: Guard,
  { m, u }: VariableModel,
): { m: number; u: number; near: number } {
  const rateIn = (chances: readonly number[]): number =>
    outright.reduce((sum, level) => sum + chances[level], 0);
  return {
    m: rateIn(m),
    u: byChance ? rateIn(u) : 1,
    near: m.reduce(
      (sum, chance, level) => sum + (isNear(level) && !outright.includes(level) ? chance : 0),
      0,
    ),
  };
}

/**
 * For each band, log2 of its matches over its non-matches; infinite where no non-match was counted. `most` is how often
 * matches may disagree outright, if they are held to that, and `taken` how often a non-match loses a record.
 */
export function bandOdds(
  { matches, disagreeing, outbid }: BandCounts,
  { near, u, most, taken }: { near: number; u: number; most?: number; taken: number },
): number[] {
  const all = matches.map((count) => count / (most === undefined ? near : Math.max(near, GUARD.leastNear)));
  const others = disagreeing.map((count, band) => {
    const allowed = most === undefined ? count : all[band] * most + Math.sqrt(all[band] * most);
    return (
      Math.max(count - allowed, Math.min(count, outbid[band] / Math.max(taken, GUARD.leastTaken))) / (u || 1)
    );
  });
  const smoothed = all.map((count, band) => count + (disagreeing[band] > 0 ? GUARD.priorMatches : 0));
  return [0, GUARD.bands]
    .flatMap((from) =>
      risingRatios(smoothed.slice(from, from + GUARD.bands), others.slice(from, from + GUARD.bands)),
    )
    .map((ratio) => (Number.isFinite(ratio) ? Math.log2(ratio) : Infinity));
}

/** A guard with its fitted ceilings. */
export class Ceiling {
  private readonly byBand: Float64Array;
  /** By level: what a pair may weigh beyond its band's ceiling, and 1 if its own weight is added to that. */
  private readonly beyond = new Float64Array(MISSING + 1);
  private readonly counted = new Float64Array(MISSING + 1).fill(1);

  constructor(guard: Guard, model: VariableModel) {
    const { m, u } = outrightRates(guard, model);
    this.byBand = new Float64Array(BANDS).map((_, band) => model.ceilings?.[band] ?? Infinity);
    if (!guard.byChance) this.beyond.fill(Infinity);
    if (!guard.seldom) this.beyond[MISSING] = Infinity;
    // All outright disagreement has one weight, which is that among relatives.
    for (const level of guard.outright) {
      this.beyond[level] = Math.log2(Math.max(m, Number.MIN_VALUE) / (u || 1));
      this.counted[level] = 0;
    }
  }

  /** The most that a pair may weigh, from its level and weight on the guarded variable, and its band. */
  most(level: number, own: number, band: number): number {
    return this.beyond[level] + this.counted[level] * own + this.byBand[band];
  }
}
