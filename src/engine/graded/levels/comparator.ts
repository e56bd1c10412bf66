import { gatherInto, memoryOf, prefetch, sharedBytes } from "../../columns/arrays.ts";
import type { Dictionary } from "../../columns/dictionary.ts";
import { valueHashes } from "../../columns/sample.ts";
import { editDistance } from "../../compare/edit-distance.ts";
import { memo } from "../../memo.ts";
import type { Feature } from "../columns/features.ts";
import { AGREEMENT, RARITIES, SPELLING, WORDS } from "../constants.ts";
import { nameConflict, numberConflict } from "./conflict.ts";
import {
  ALIKE,
  CLOSE,
  CONFLICT,
  type Cutoffs,
  DIFFERENT,
  EXACT,
  isUnequal,
  MISSING,
  OTHER_NUMBER,
  STEPS,
  stepsFrom,
  SWAPPED,
} from "./levels.ts";
import { ONE_PART, type Ruler, rulerOf } from "./measures.ts";

/** The steps of a ladder on which two values are spellings of one. */
const NEAR_STEPS = stepsFrom(SPELLING.nearRarity);
const WEAK_STEPS = stepsFrom(AGREEMENT.weak);

export type Grader = (x: number, y: number, distances?: Float64Array) => number;

/**
 * Gives the level of two different codes: the rarest that any measure reaches, but values that lie close
 * count as that.
 */
export function graderOf(feature: Feature, cutoffs: Cutoffs): Grader {
  const ruler = rulerOf(feature);
  const { spelt } = ruler;
  const limits = Float64Array.from(ruler.names.flatMap((name) => cutoffs[name] ?? RARITIES.map(() => 0)));
  const { dictionary } = feature.values;
  const namesDiffer = feature.role === "full name" ? nameConflict(dictionary, feature.nicknames) : undefined;
  const numbersApart = feature.kind === "text" ? numberConflict(dictionary) : undefined;
  // The date of an event may be some days off, but a birth date is wrong only by a slip of the pen. A stored
  // model that lacks the measure of such slips was fitted without this rule.
  const mistyped = feature.role === "birth date" && cutoffs[ONE_PART]?.some(Boolean);
  return (x, y, distances = ruler.measure(x, y)) => {
    let step = STEPS;
    for (let i = 0; i < spelt; i++) while (step > 0 && distances[i] < limits[i * STEPS + step - 1]) step--;
    let close = STEPS;
    for (let i = spelt; i < distances.length; i++)
      while (close > 0 && distances[i] < limits[i * STEPS + close - 1]) close--;
    if (mistyped && step < WEAK_STEPS) return ALIKE + step;
    if (close < WEAK_STEPS || (close < STEPS && close <= step)) return CLOSE + close;
    if (step === STEPS || namesDiffer?.(x, y)) return DIFFERENT;
    const apart = numbersApart?.(x, y) ?? 0;
    if (apart === 2 && step < NEAR_STEPS) return OTHER_NUMBER;
    return (apart > 0 ? CONFLICT : ALIKE) + step;
  };
}

/** With up to so many values, a variable has a table of the levels of all their pairs. */
const MOST_TABULATED = 3000;
const tabulated = memo<Dictionary, Map<string, Uint8Array>>(() => new Map());

/** The level of each pair of a variable's values, or 0 until it is graded. Threads share them, so that none is graded twice. */
export type KnownLevels = (Uint8Array | undefined)[];

export const knownLevels = (features: readonly Feature[], cutoffs: readonly Cutoffs[]): KnownLevels =>
  features.map(({ kind, role, nicknames, values: { size, dictionary } }, j) => {
    if (size > MOST_TABULATED) return undefined;
    const tables = tabulated(dictionary);
    const grading = JSON.stringify([kind, role, nicknames, cutoffs[j]]);
    if (!tables.has(grading)) tables.set(grading, sharedBytes(size * size));
    return tables.get(grading);
  });

/** Pairs to compare at once, where there are many. */
export const BATCH = 1024;

/** Gives pairs their level on each variable. It takes a batch of them one variable at a time, which suits the cache. */
export class Comparator {
  /** Of the pairs compared last, pair by pair: the levels, and the bits that the rarity of the pair's own values adds to each. */
  readonly levels: Uint8Array;
  readonly adjustments: Float64Array;
  /** The evidence of the single words of each text. */
  readonly words: Float64Array;
  private readonly rulers: Ruler[];
  private readonly mostEvidence: number;
  private readonly graders: Grader[];
  private readonly hashes: Int32Array[];
  /** One variable's codes in A and in B; the pairs that are unequal on it; and the codes to read ahead. */
  private readonly xs: Int32Array;
  private readonly ys: Int32Array;
  private readonly unequal: Int32Array;
  private readonly wanted: Int32Array;

  constructor(
    private readonly features: readonly Feature[],
    cutoffs: readonly Cutoffs[],
    /** Given where many pairs are to be compared, `BATCH` at a time. */
    private readonly known?: KnownLevels,
  ) {
    const batch = known ? BATCH : 1;
    this.levels = new Uint8Array(batch * features.length);
    this.adjustments = new Float64Array(batch * features.length);
    this.words = new Float64Array(batch * features.length);
    [this.xs, this.ys, this.unequal, this.wanted] = [1, 1, 1, 2].map((each) => new Int32Array(each * batch));
    this.rulers = features.map(rulerOf);
    this.mostEvidence =
      WORDS.beyondUnique + Math.log2(Math.max(features[0].values.a.length, features[0].values.b.length));
    this.graders = features.map((feature, j) => graderOf(feature, cutoffs[j]));
    this.hashes = features.map(({ swap, values }) =>
      swap < 0 ? new Int32Array() : valueHashes(values.dictionary),
    );
  }

  compare(a: number, b: number): void {
    this.compareAll(Int32Array.of(a), Int32Array.of(b), 1);
  }

  compareAll(as: Int32Array, bs: Int32Array, count: number): void {
    const { features, levels } = this;
    for (let j = 0; j < features.length; j++) {
      const { values, swap } = features[j];
      gatherInto(this.xs, values.a, as, count);
      gatherInto(this.ys, values.b, bs, count);
      this.gradeUnequal(j, this.gradeEqual(j, count));
      for (let i = 0, at = 0; swap >= 0 && swap < j && i < count; i++, at += features.length) {
        const unequal = isUnequal(levels[at + swap]) && isUnequal(levels[at + j]);
        if (unequal && this.areSwapped(swap, j, as[i], bs[i])) levels[at + swap] = levels[at + j] = SWAPPED;
      }
    }
  }

  /** Grades the pairs whose values are equal or missing. It lists the others, and gives their number. */
  private gradeEqual(j: number, count: number): number {
    const { features, levels, adjustments, xs, ys, unequal, wanted } = this;
    const { termFrequency } = features[j];
    const { words } = this.rulers[j];
    for (let i = 0; i < count; i++) wanted[i] = xs[i] === ys[i] ? Math.max(0, xs[i]) : 0;
    if (count >= 8) prefetch(memoryOf(termFrequency), wanted, count, 3);
    let left = 0;
    for (let i = 0, at = j; i < count; i++, at += features.length) {
      const x = xs[i];
      const equal = x >= 0 && x === ys[i];
      levels[at] = equal ? EXACT : MISSING;
      adjustments[at] = equal ? termFrequency[x] : 0;
      if (words) this.words[at] = equal ? Math.min(words(x, x), this.mostEvidence) : 0;
      if (equal || (x | ys[i]) < 0) continue;
      wanted[2 * left] = x;
      wanted[2 * left + 1] = ys[i];
      unequal[left++] = at;
    }
    return left;
  }

  private gradeUnequal(j: number, count: number): void {
    const { levels, adjustments, unequal, wanted } = this;
    const { termFrequency, kind, values } = this.features[j];
    const known = this.known?.[j];
    const { words } = this.rulers[j];
    const grade = this.graders[j];
    if (count >= 4 && !known) this.rulers[j].readAhead(wanted, 2 * count);
    for (let i = 0; i < count; i++) {
      const x = wanted[2 * i];
      const y = wanted[2 * i + 1];
      const level = known ? (known[x * values.size + y] ||= grade(x, y)) : grade(x, y);
      levels[unequal[i]] = level;
      if (level < ALIKE + NEAR_STEPS && kind === "name")
        adjustments[unequal[i]] = SPELLING.termFrequency * Math.min(termFrequency[x], termFrequency[y]);
      if (words && level !== DIFFERENT && level !== OTHER_NUMBER)
        this.words[unequal[i]] = Math.min(words(x, y), this.mostEvidence);
    }
  }

  /** Whether one value stands in the other's column, and the second does too, but for a typing error. */
  private areSwapped(i: number, j: number, a: number, b: number): boolean {
    const { features, hashes } = this;
    const first = features[i].values;
    const second = features[j].values;
    if (hashes[i][first.a[a]] === hashes[j][second.b[b]])
      return areClose(second.dictionary, second.a[a], first.dictionary, first.b[b]);
    return (
      hashes[j][second.a[a]] === hashes[i][first.b[b]] &&
      areClose(first.dictionary, first.a[a], second.dictionary, second.b[b])
    );
  }
}

function areClose(first: Dictionary, x: number, second: Dictionary, y: number): boolean {
  const one = first.bytes.subarray(first.offsets[x], first.offsets[x + 1]);
  const other = second.bytes.subarray(second.offsets[y], second.offsets[y + 1]);
  return editDistance(one, other) <= Math.min(SPELLING.swapEdits, one.length / 2);
}
