import { IntList, memoryOf, prefetch, prefetchVia } from "../../columns/arrays.ts";
import type { Dictionary } from "../../columns/dictionary.ts";
import { valueHashes } from "../../columns/sample.ts";
import type { Letters } from "../../compare/letters.ts";
import { codePointsOf, type TokenCutter } from "../../compare/tokens.ts";
import { TEXT } from "../constants.ts";

const SLOTS = 1 << 17;
/** Beyond this many stored tokens, the store starts again. */
const MOST_STORED = 1 << 24;

/** The values of a text as sets of grams, words or numbers. A value is cut up when it is first needed. */
export class TokenSets {
  /** Of the pair last compared: the tokens that only x has, and only y; and the weight of those that both have. */
  onlyX = 0;
  onlyY = 0;
  shared = 0;
  private readonly letters: Letters;
  private readonly weights = new Float32Array(SLOTS);
  /** For each value met, its number of tokens and then the tokens; and where that begins, plus one. */
  private readonly store = new IntList();
  private readonly places: Int32Array;
  private readonly totals: Float32Array;
  /** For each token, the turn at which it was last met while cutting, and in the x that is held. */
  private readonly met = new Int32Array(SLOTS);
  private readonly held = new Uint8Array(SLOTS);
  private readonly buffer = new Int32Array(TEXT.mostTokens);
  private turn = 0;
  private heldTurn = 0;
  private heldCode = -1;

  /** `weigh` gives a token's weight from the share of the distinct values that have it. */
  constructor(
    dictionary: Dictionary,
    private readonly cut: TokenCutter,
    weigh?: (frequency: number) => number,
  ) {
    this.letters = codePointsOf(dictionary);
    this.places = new Int32Array(dictionary.size);
    this.totals = new Float32Array(dictionary.size);
    if (!weigh) return;
    const counts = this.countTokens(dictionary);
    this.weights.fill(weigh(1 / (this.turn + 1)));
    for (const [slot, count] of counts) this.weights[slot] = weigh(count / (this.turn + 1));
  }

  readAhead(codes: Int32Array, count: number): void {
    prefetch(memoryOf(this.totals), codes, count, 2);
    prefetchVia(this.store.values, this.places, codes, count);
    prefetchVia(this.store.values.subarray(12), this.places, codes, count);
  }

  /** Compares two values, and gives their cosine if the weights are the squares of their coordinates. */
  compare(x: number, y: number): number {
    if (this.store.length > MOST_STORED) {
      this.store.length = 0;
      this.places.fill(0);
    }
    const { held, weights } = this;
    const atX = this.places[x] || this.add(x);
    const atY = this.places[y] || this.add(y);
    const tokens = this.store.values;
    if (x !== this.heldCode) {
      this.heldCode = x;
      this.heldTurn = (this.heldTurn % 255) + 1;
      if (this.heldTurn === 1) held.fill(0);
      for (let i = atX, end = atX + tokens[atX - 1]; i < end; i++) held[tokens[i]] = this.heldTurn;
    }
    let shared = 0;
    let both = 0;
    for (let i = atY, end = atY + tokens[atY - 1], turn = this.heldTurn; i < end; i++) {
      if (held[tokens[i]] !== turn) continue;
      shared += weights[tokens[i]];
      both++;
    }
    this.shared = shared;
    this.onlyX = tokens[atX - 1] - both;
    this.onlyY = tokens[atY - 1] - both;
    return shared / (Math.sqrt(this.totals[x] * this.totals[y]) || 1);
  }

  /** The tokens that several of a sample of the values have, and how many have each. */
  private countTokens(dictionary: Dictionary): [slot: number, count: number][] {
    const { weights: counts, buffer } = this;
    const hashes = valueHashes(dictionary);
    const limit = (TEXT.valuesCounted / dictionary.size) * 2 ** 32;
    const met: number[] = [];
    for (let code = 0; code < dictionary.size; code++) {
      if (hashes[code] >>> 0 > limit) continue;
      for (let i = this.cutDistinct(code) - 1; i >= 0; i--)
        if (counts[buffer[i]]++ === 1) met.push(buffer[i]);
    }
    return met.map((slot) => [slot, counts[slot]]);
  }

  private add(code: number): number {
    const { store, buffer } = this;
    const count = this.cutDistinct(code);
    store.push(count);
    this.places[code] = store.length;
    let total = 0;
    for (let i = 0; i < count; i++) {
      store.push(buffer[i]);
      total += this.weights[buffer[i]];
    }
    this.totals[code] = total;
    return this.places[code];
  }

  private cutDistinct(code: number): number {
    const { buffer, met } = this;
    const turn = ++this.turn;
    let distinct = 0;
    for (let i = 0, count = this.cut(this.letters, code, buffer); i < count; i++) {
      const slot = buffer[i] & (SLOTS - 1);
      if (met[slot] !== turn) buffer[distinct++] = slot;
      met[slot] = turn;
    }
    return distinct;
  }
}
