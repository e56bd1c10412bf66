import { gatherInto, sharedBytes } from "../../columns/arrays.ts";
import type { Dictionary } from "../../columns/dictionary.ts";
import { valueHashes } from "../../columns/sample.ts";
import { editDistance } from "../../compare/edit-distance.ts";
import { memo } from "../../memo.ts";
import type { PairList } from "../../space/pair-list.ts";
import type { Feature } from "../columns/features.ts";
import { SPELLING, WORDS } from "../constants.ts";
import { byNumbersAlone, type Grader, graderOf, NEAR_STEPS } from "./grader.ts";
import { ALIKE, type Cutoffs, DIFFERENT, EXACT, MISSING, OTHER_NUMBER, SWAPPED, UNEQUAL } from "./levels.ts";
import { type Ruler, rulerOf } from "./measures.ts";
import { BATCH } from "./measuring.ts";

/** One variable of some pairs. A sample holds its bits in single precision, to save memory. */
export interface Graded {
  levels: Uint8Array;
  /** The bits that the rarity of a pair's own values adds to its level. */
  adjustments: Float32Array | Float64Array;
  /** For a text, the evidence of its single words. */
  words?: Float32Array | Float64Array;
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

// One variable's codes in a batch; and some of those pairs, with their places in it.
const [xs, ys, someXs, someYs, places] = [0, 1, 2, 3, 4].map(() => new Int32Array(BATCH));
const distances: Float64Array[] = [];

/** Gives pairs their level on each variable. */
export class Comparator {
  private readonly rulers: Ruler[];
  private readonly graders: Grader[];
  private readonly mostEvidence: number;

  constructor(
    private readonly features: readonly Feature[],
    private readonly cutoffs: readonly Cutoffs[],
    private readonly known?: KnownLevels,
  ) {
    this.rulers = features.map(rulerOf);
    this.graders = features.map((feature, j) => graderOf(feature, cutoffs[j]));
    const { a, b } = features[0].values;
    this.mostEvidence = WORDS.beyondUnique + Math.log2(Math.max(a.length, b.length));
    for (const { names } of this.rulers) names.forEach((_, k) => (distances[k] ??= new Float64Array(BATCH)));
  }

  /** Takes a batch of pairs, and fills arrays of just their number. */
  compare(pairs: PairList, into: readonly Graded[]): void {
    this.features.forEach((feature, j) => {
      const { levels, adjustments, words } = into[j];
      gatherInto(xs, feature.values.a, pairs.a, levels.length);
      gatherInto(ys, feature.values.b, pairs.b, levels.length);
      this.grade(j, levels, ungraded(levels, feature.values.size, this.known?.[j]));
      adjust(adjustments, levels, feature);
      if (words) this.weighWords(j, levels, words);
      if (feature.swap >= 0 && feature.swap < j) this.findSwaps(feature.swap, j, pairs, into);
    });
  }

  private grade(j: number, levels: Uint8Array, count: number): void {
    if (count === 0) return;
    const some = [someXs.subarray(0, count), someYs.subarray(0, count)] as const;
    this.rulers[j].measure(...some, distances);
    const found = this.graders[j](...some, distances);
    for (let i = 0; i < count; i++) levels[places[i]] = found[i];
    const known = this.known?.[j];
    const { size } = this.features[j].values;
    for (let i = 0; known && i < count; i++) known[someXs[i] * size + someYs[i]] = found[i];
  }

  private weighWords(j: number, levels: Uint8Array, words: NonNullable<Graded["words"]>): void {
    const limit = byNumbersAlone(this.cutoffs[j]) ? MISSING : DIFFERENT;
    let count = 0;
    for (let i = 0; i < levels.length; i++)
      if (levels[i] < limit && levels[i] !== DIFFERENT && levels[i] !== OTHER_NUMBER) list(i, count++);
    const [bits] = distances;
    this.rulers[j].words?.(someXs.subarray(0, count), someYs.subarray(0, count), bits);
    words.fill(0);
    for (let i = 0; i < count; i++) words[places[i]] = Math.min(bits[i], this.mostEvidence);
  }

  /** Finds where one value stands in the other's column, and the second does too, but for a typing error. */
  private findSwaps(j: number, k: number, { a, b }: PairList, into: readonly Graded[]): void {
    const [first, second] = [this.features[j].values, this.features[k].values];
    const [ofFirst, ofSecond] = [valueHashes(first.dictionary), valueHashes(second.dictionary)];
    const [own, other] = [into[j].levels, into[k].levels];
    for (let i = 0; i < own.length; i++) {
      if ((UNEQUAL[own[i]] & UNEQUAL[other[i]]) === 0) continue;
      const swapped =
        ofFirst[first.a[a[i]]] === ofSecond[ys[i]]
          ? areClose(second.dictionary, xs[i], first.dictionary, first.b[b[i]])
          : ofSecond[xs[i]] === ofFirst[first.b[b[i]]] &&
            areClose(first.dictionary, first.a[a[i]], second.dictionary, ys[i]);
      if (swapped) own[i] = other[i] = SWAPPED;
    }
  }
}

function list(place: number, at: number): void {
  someXs[at] = xs[place];
  someYs[at] = ys[place];
  places[at] = place;
}

/** Sets the levels that are equal, missing or known already. It lists the other pairs, and gives their number. */
function ungraded(levels: Uint8Array, size: number, known?: Uint8Array): number {
  // No branch depends on the values, as the processor could not foresee which pairs are equal.
  let count = 0;
  for (let i = 0; i < levels.length; i++) {
    const missing = (xs[i] | ys[i]) >> 31;
    const unequal = -Number(xs[i] !== ys[i]) & ~missing;
    const level = known === undefined ? 0 : known[(xs[i] * size + ys[i]) & unequal] & unequal;
    levels[i] = (MISSING & missing) | level | (EXACT & ~(missing | unequal));
    list(i, count);
    count += unequal & Number(level === 0);
  }
  return count;
}

function adjust(bits: Graded["adjustments"], levels: Uint8Array, { termFrequency, kind }: Feature): void {
  const count = placesBelow(levels, kind === "name" ? ALIKE + NEAR_STEPS : EXACT + 1);
  bits.fill(0);
  for (let k = 0; k < count; k++) {
    const i = places[k];
    const own = termFrequency[xs[i]];
    bits[i] = levels[i] === EXACT ? own : SPELLING.termFrequency * Math.min(own, termFrequency[ys[i]]);
  }
}

function placesBelow(levels: Uint8Array, limit: number): number {
  let count = 0;
  for (let i = 0; i < levels.length; i++) {
    places[count] = i;
    count += (levels[i] - limit) >>> 31;
  }
  return count;
}

function areClose(first: Dictionary, x: number, second: Dictionary, y: number): boolean {
  const one = first.bytes.subarray(first.offsets[x], first.offsets[x + 1]);
  const other = second.bytes.subarray(second.offsets[y], second.offsets[y + 1]);
  return editDistance(one, other) <= Math.min(SPELLING.swapEdits, one.length / 2);
}
