import { gatherInto, indexesWhere, IntList, memoryOf, prefetch, zeroed } from "../../columns/arrays.ts";
import type { Dictionary } from "../../columns/dictionary.ts";
import { valueHashes } from "../../columns/sample.ts";
import type { Letters } from "../../compare/letters.ts";
import { codePointsOf, type TokenCutter } from "../../compare/tokens.ts";
import { TEXT } from "../constants.ts";
import { BATCH } from "./measuring.ts";

const SLOTS = 1 << 17;
/** Beyond this many stored tokens, the store starts again. */
const MOST_STORED = 1 << 24;
/** A stored value begins with its number of tokens, and their weight in single precision. */
const HEAD = 2;
/** The place of all values with no token. */
const EMPTY = 1;
const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);
const [startsX, startsY] = [new Int32Array(BATCH), new Int32Array(BATCH)];
/** The weight of each token of the value that is being compared, and 0 for the others. */
const held = new Float32Array(SLOTS + 1);
const [shared, cosines, contained] = [0, 1, 2].map(() => new Float64Array(BATCH));
const [onlyX, onlyY] = [new Int32Array(BATCH), new Int32Array(BATCH)];

/**
 * For some pairs: the weight of the tokens that both values have; their cosine if the weights are the squares of their
 * coordinates; the share of the lighter value that the other contains; and how many tokens only x has, and only y.
 */
type Overlaps = Record<"shared" | "cosines" | "contained", Float64Array> &
  Record<"onlyX" | "onlyY", Int32Array>;

/** The values on which the frequencies of grams and words are counted. */
export function countedCodes(dictionary: Dictionary): Int32Array {
  const hashes = valueHashes(dictionary);
  const limit = (TEXT.valuesCounted / dictionary.size) * 2 ** 32;
  return indexesWhere(dictionary.size, (code) => hashes[code] >>> 0 <= limit);
}

/** The values of a text as sets of grams, words or numbers. A value is cut up when it is first needed. */
export class TokenSets {
  private readonly letters: Letters;
  /** Tokens are numbered from 1 as they are met, which keeps the tables of the common ones in the cache. */
  private readonly numbers = zeroed(new Int32Array(SLOTS));
  private numbered = 0;
  private readonly weights = new Float32Array(SLOTS + 1);
  /** For each token, the turn at which it was last met. */
  private readonly met = new Int32Array(SLOTS + 1);
  private turn = 0;
  /** For each value met, its head and then its tokens; and where it begins, or 0. */
  private readonly store = new IntList();
  private readonly places: Int32Array;
  private readonly buffer = new Int32Array(TEXT.mostTokens);

  /** `weigh` gives a token's weight, above 0, from the share of the distinct values that have it, in a sample of them. */
  constructor(
    dictionary: Dictionary,
    private readonly cut: TokenCutter,
    weigh?: (frequency: number) => number,
  ) {
    this.letters = codePointsOf(dictionary);
    this.places = zeroed(new Int32Array(dictionary.size));
    this.store.length = EMPTY + HEAD;
    const { weights, buffer } = this;
    if (!weigh) {
      weights.fill(1);
      return;
    }
    for (const code of countedCodes(dictionary))
      for (let i = this.cutDistinct(code); i > 0;) weights[buffer[--i]]++;
    for (let token = 1; token <= this.numbered; token++)
      weights[token] = weigh(weights[token] / (this.turn + 1));
    weights.fill(weigh(1 / (this.turn + 1)), this.numbered + 1);
  }

  /** Takes a batch of pairs. What it gives lasts until the next call, on any sets. */
  compare(xs: Int32Array, ys: Int32Array): Overlaps {
    if (this.store.length > MOST_STORED || this.turn > 2 ** 30) {
      [this.store.length, this.turn] = [EMPTY + HEAD, 0];
      this.places.fill(0);
      this.met.fill(0);
    }
    this.locate(xs, startsX);
    this.locate(ys, startsY);
    const { weights } = this;
    const tokens = this.store.values;
    const totals = new Float32Array(tokens.buffer);
    for (let i = 0; i < xs.length;) {
      const atX = startsX[i];
      const endX = atX + HEAD + tokens[atX];
      for (let at = atX + HEAD; at < endX; at++) held[tokens[at]] = weights[tokens[at]];
      for (; i < xs.length && startsX[i] === atX; i++) {
        const atY = startsY[i];
        let sum = 0;
        let both = 0;
        for (let at = atY + HEAD, end = at + tokens[atY]; at < end; at++) {
          const weight = held[tokens[at]];
          sum += weight;
          both += +(weight > 0);
        }
        shared[i] = sum;
        cosines[i] = sum / (Math.sqrt(totals[atX + 1] * totals[atY + 1]) || 1);
        onlyX[i] = tokens[atX] - both;
        onlyY[i] = tokens[atY] - both;
        // The totals are in single precision, and so is this, to be just 1 where all is contained.
        contained[i] = Math.fround(sum) / (Math.min(totals[atX + 1], totals[atY + 1]) || 1);
      }
      for (let at = atX + HEAD; at < endX; at++) held[tokens[at]] = 0;
    }
    return { shared, cosines, contained, onlyX, onlyY };
  }

  /** Finds the values in the store, and brings them into the cache. */
  private locate(codes: Int32Array, starts: Int32Array): void {
    gatherInto(starts, this.places, codes, codes.length);
    for (let i = 0; i < codes.length; i++) starts[i] ||= this.places[codes[i]] ||= this.add(codes[i]);
    const memory = memoryOf(this.store.values);
    prefetch(memory, starts, codes.length, 2);
    prefetch(memory.subarray(60), starts, codes.length, 2);
  }

  private add(code: number): number {
    const { store, buffer, weights } = this;
    const count = this.cutDistinct(code);
    if (count === 0) return EMPTY;
    let total = 0;
    for (let k = 0; k < count; k++) total += weights[buffer[k]];
    single[0] = total;
    store.push(count);
    store.push(singleBits[0]);
    for (let k = 0; k < count; k++) store.push(buffer[k]);
    return store.length - count - HEAD;
  }

  private cutDistinct(code: number): number {
    const { buffer, met, numbers } = this;
    const turn = ++this.turn;
    let distinct = 0;
    for (let i = 0, count = this.cut(this.letters, code, buffer); i < count; i++) {
      const token = (numbers[buffer[i] & (SLOTS - 1)] ||= ++this.numbered);
      if (met[token] !== turn) buffer[distinct++] = token;
      met[token] = turn;
    }
    return distinct;
  }
}
