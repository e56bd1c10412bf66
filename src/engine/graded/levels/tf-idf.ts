import type { Dictionary } from "../../columns/dictionary.ts";
import { valueHashes } from "../../columns/sample.ts";
import type { Letters } from "../../compare/letters.ts";
import { codePointsOf, type Tokenizer } from "../../compare/tokens.ts";
import { MOST_TOKENS } from "../constants.ts";

const VALUES_COUNTED = 50_000;
const SLOTS = 1 << 17;

/** What two values share of their grams, or of their words, each weighted by how few values have it. */
export class TfIdf {
  /** For the pair last compared: the weight of the tokens that both have, and the number that only one has. */
  shared = 0;
  unshared = 0;
  private counts = { own: 0, shared: 0 };
  private readonly letters: Letters;
  private readonly weights = new Float32Array(SLOTS);
  /** For each token, the turn at which it was last met in x, and in y. */
  private readonly inX = new Int32Array(SLOTS);
  private readonly inY = new Int32Array(SLOTS);
  private readonly tokens = new Int32Array(MOST_TOKENS);
  private turn = 0;
  private held = { code: -1, turn: 0, total: 0, count: 0 };

  /** `weigh` gives a token's weight from the share of the values that have it. */
  constructor(
    dictionary: Dictionary,
    private readonly cut: Tokenizer,
    weigh: (frequency: number) => number,
  ) {
    const { weights, tokens, inY } = this;
    this.letters = codePointsOf(dictionary);
    const hashes = valueHashes(dictionary);
    const limit = (VALUES_COUNTED / dictionary.size) * 2 ** 32;
    for (let code = 0; code < dictionary.size; code++) {
      if (hashes[code] >>> 0 > limit) continue;
      const turn = ++this.turn;
      for (let i = 0, count = cut(this.letters, code, tokens); i < count; i++) {
        const slot = tokens[i] & (SLOTS - 1);
        if (inY[slot] !== turn) weights[slot]++;
        inY[slot] = turn;
      }
    }
    const unseen = weigh(1 / (this.turn + 1));
    for (let slot = 0; slot < SLOTS; slot++)
      weights[slot] = weights[slot] > 1 ? weigh(weights[slot] / (this.turn + 1)) : unseen;
  }

  /** The cosine of the two values, if the weights are the squares of their coordinates. */
  cosine(x: number, y: number): number {
    const { held, inX, inY } = this;
    if (held.code !== x) {
      held.code = x;
      held.total = this.mark(x, inX);
      held.turn = this.turn;
      held.count = this.counts.own;
    }
    const total = this.mark(y, inY);
    this.unshared = held.count + this.counts.own - 2 * this.counts.shared;
    return this.shared / (Math.sqrt(held.total * total) || 1);
  }

  private mark(code: number, marks: Int32Array): number {
    const { tokens, weights, inX, counts } = this;
    const turn = ++this.turn;
    const turnX = this.held.turn;
    let total = 0;
    let shared = 0;
    counts.own = counts.shared = 0;
    for (let i = 0, count = this.cut(this.letters, code, tokens); i < count; i++) {
      const slot = tokens[i] & (SLOTS - 1);
      if (marks[slot] === turn) continue;
      marks[slot] = turn;
      total += weights[slot];
      counts.own++;
      if (inX[slot] !== turnX) continue;
      shared += weights[slot];
      counts.shared++;
    }
    this.shared = shared;
    return total;
  }
}
