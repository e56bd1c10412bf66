import { sharedInts } from "../../columns/arrays.ts";
import type { Dictionary } from "../../columns/dictionary.ts";
import { valueHashes } from "../../columns/sample.ts";
import { editDistance } from "../../compare/edit-distance.ts";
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

/**
 * Gives the level of two different codes: the rarest that any measure reaches, but values that lie close
 * count as that.
 */
export function graderOf(
  feature: Feature,
  cutoffs: Cutoffs,
): (x: number, y: number, distances?: Float64Array) => number {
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

const hasWords = (level: number): boolean =>
  level !== MISSING && level !== DIFFERENT && level !== OTHER_NUMBER;

/** B's codes record by record, so that reading a record at random misses the cache once, not once for each variable. */
export function recordsOfB(features: readonly Feature[]): Int32Array {
  const records = sharedInts(features.length * features[0].values.b.length);
  features.forEach(({ values: { b } }, j) => {
    for (let row = 0; row < b.length; row++) records[row * features.length + j] = b[row];
  });
  return records;
}

/** Gives pairs their level on each variable. */
export class Comparator {
  /** Of the pair compared last: the levels, and the bits that the rarity of its own values adds to each. */
  readonly levels: Uint8Array;
  readonly adjustments: Float64Array;
  /** The evidence of the single words of each text. */
  readonly words: Float64Array;
  /** What the look-ahead reads add up to; kept so that the compiler keeps those reads. */
  touched = 0;
  private places = new Int32Array(0);
  private readonly rulers: Ruler[];
  private readonly mostEvidence: number;
  private readonly graders: ReturnType<typeof graderOf>[];
  private readonly hashes: Int32Array[];

  constructor(
    private readonly features: readonly Feature[],
    cutoffs: readonly Cutoffs[],
    /** From `recordsOfB`, where many pairs are to be compared. */
    private readonly ofB?: Int32Array,
  ) {
    this.levels = new Uint8Array(features.length);
    this.adjustments = new Float64Array(features.length);
    this.words = new Float64Array(features.length);
    this.rulers = features.map(rulerOf);
    this.mostEvidence =
      WORDS.beyondUnique + Math.log2(Math.max(features[0].values.a.length, features[0].values.b.length));
    this.graders = features.map((feature, j) => graderOf(feature, cutoffs[j]));
    this.hashes = features.map(({ swap, values }) =>
      swap < 0 ? new Int32Array() : valueHashes(values.dictionary),
    );
  }

  /** Reads what some pairs will need in loops of its own, where the cache misses overlap. */
  readAhead(as: Int32Array, bs: Int32Array, count: number): void {
    const places = (this.places = this.places.length < 3 * count ? new Int32Array(3 * count) : this.places);
    let sum = 0;
    for (const [j, { values, termFrequency }] of this.features.entries()) {
      const { offsets, bytes } = values.dictionary;
      for (let i = 0; i < count; i++) places[2 * count + i] = this.codeInB(bs[i], j);
      if (values.size < 4096) continue;
      let unequal = 0;
      for (let i = 0; i < count; i++) {
        const x = values.a[as[i]];
        const y = places[2 * count + i];
        if ((x | y) < 0) continue;
        if (x === y) sum += termFrequency[x];
        else {
          places[unequal++] = x;
          places[unequal++] = y;
        }
      }
      for (let i = 0; i < unequal; i++) places[i] = offsets[places[i]];
      for (let i = 0; i < unequal; i++) sum += bytes[places[i]];
    }
    this.touched += sum;
  }

  compare(a: number, b: number): void {
    const { features, levels, adjustments, graders } = this;
    for (let j = 0; j < features.length; j++) {
      const { values, termFrequency, swap } = features[j];
      const x = values.a[a];
      const y = this.codeInB(b, j);
      levels[j] = (x | y) < 0 ? MISSING : x === y ? EXACT : graders[j](x, y);
      adjustments[j] = levels[j] === EXACT ? termFrequency[x] : 0;
      if (levels[j] > SWAPPED && levels[j] < ALIKE + NEAR_STEPS && features[j].kind === "name")
        adjustments[j] = SPELLING.termFrequency * Math.min(termFrequency[x], termFrequency[y]);
      const words = hasWords(levels[j]) ? this.rulers[j].words : undefined;
      this.words[j] = words ? Math.min(words(x, y), this.mostEvidence) : 0;
      if (swap >= 0 && swap < j && this.areSwapped(swap, j, a, b)) levels[swap] = levels[j] = SWAPPED;
    }
  }

  private codeInB(row: number, j: number): number {
    return this.ofB ? this.ofB[row * this.features.length + j] : this.features[j].values.b[row];
  }

  /** Whether one value stands in the other's column, and the second does too, but for a typing error. */
  private areSwapped(i: number, j: number, a: number, b: number): boolean {
    const { features, hashes, levels } = this;
    if (levels[i] === EXACT || levels[j] === EXACT || levels[i] === MISSING || levels[j] === MISSING)
      return false;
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
