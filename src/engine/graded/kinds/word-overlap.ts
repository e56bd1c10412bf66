import { IntList } from "../../columns/arrays.ts";
import { type Dictionary, DictionaryBuilder, viewOf } from "../../columns/dictionary.ts";
import { type Letters, lengthOf, lettersOf } from "../../compare/letters.ts";
import { sharedEnd, slipAt } from "./edits.ts";

/** Words past this many in a value are passed over, which bounds the cost of a pair. */
const MOST_WORDS = 24;
/** The weight of a word that one value in eight has. */
const STOP_WORD = Math.log(9);
const MISSPELT = 0.8;
const ABBREVIATED = 0.6;

/**
 * How much two texts share, word by word and in any order, from 0 to 1. A word weighs its rarity, ln(1 + N / df),
 * so that "street" and "ltd" count for little; one that is misspelt or abbreviated counts in part.
 */
export class WordOverlap {
  /** For the pair last compared: the share by which each side has a word, or each a number, that the other lacks. */
  conflict = 0;
  private readonly words: Int32Array;
  private readonly starts: Int32Array;
  private readonly spelling: Letters;
  private readonly weights: Float64Array;
  private readonly numeric: Uint8Array;
  private readonly credits = new Float64Array(MOST_WORDS);
  /** The weight with no counterpart: of the words of x, of its numbers, and the same for y. */
  private readonly alone = new Float64Array(4);

  constructor({ size, offsets, bytes }: Dictionary) {
    const [from, to] = [new IntList(), new IntList()];
    this.starts = new Int32Array(size + 1);
    for (let code = 0; code < size; code++) {
      const end = offsets[code + 1];
      for (let i = offsets[code]; i < end && from.length - this.starts[code] < MOST_WORDS; i++) {
        from.push(i);
        // A word also ends where letters meet digits, as in "256GB".
        const digits = bytes[i] < 58;
        while (i + 1 < end && bytes[i + 1] !== 32 && bytes[i + 1] < 58 === digits) i++;
        to.push(i + 1);
        if (bytes[i + 1] === 32) i++;
      }
      this.starts[code + 1] = from.length;
    }
    const builder = new DictionaryBuilder();
    this.words = new Int32Array(from.length);
    builder.addMany(viewOf(bytes), from.view(), to.view(), 1, this.words);
    const vocabulary = builder.finish();
    this.spelling = lettersOf(vocabulary);
    this.numeric = new Uint8Array(vocabulary.size).map((_, word) =>
      Number(vocabulary.bytes[vocabulary.offsets[word]] < 58),
    );
    const counts = new Float64Array(vocabulary.size);
    for (let i = 0; i < this.words.length; i++) counts[this.words[i]]++;
    this.weights = counts.map((count) => Math.log(1 + size / count));
  }

  between(x: number, y: number): number {
    const { words, starts, weights, credits, numeric } = this;
    const firstY = starts[y];
    const countY = starts[y + 1] - firstY;
    let shared = 0;
    let total = 0;
    const alone = this.alone.fill(0);
    for (let j = 0; j < countY; j++) credits[j] = 0;
    for (let i = starts[x]; i < starts[x + 1]; i++) {
      let best = 0;
      for (let j = 0; j < countY; j++) {
        const credit = this.credit(words[i], words[firstY + j]);
        if (credit > best) best = credit;
        if (credit > credits[j]) credits[j] = credit;
      }
      shared += best * weights[words[i]];
      total += weights[words[i]];
      if (best === 0) alone[numeric[words[i]]] += this.telling(words[i]);
    }
    const totalX = total;
    for (let j = 0; j < countY; j++) {
      shared += credits[j] * weights[words[firstY + j]];
      total += weights[words[firstY + j]];
      if (credits[j] === 0) alone[2 + numeric[words[firstY + j]]] += this.telling(words[firstY + j]);
    }
    const totalY = total - totalX;
    this.conflict = Math.max(
      Math.min(alone[0] / totalX, alone[2] / totalY),
      Math.min(alone[1] / totalX, alone[3] / totalY),
    );
    return shared / total;
  }

  private telling(word: number): number {
    return this.weights[word] < STOP_WORD ? 0 : this.weights[word];
  }

  private credit(x: number, y: number): number {
    if (x === y) return 1;
    const { spelling } = this;
    if (this.numeric[x] && this.numeric[y]) return 0;
    if (lengthOf(spelling, x) + lengthOf(spelling, y) > 6 && slipAt(spelling, x, y) >= 0) return MISSPELT;
    return sharedEnd(spelling, x, y, "start") > 0 ? ABBREVIATED : 0;
  }
}
