import type { Letters } from "./letters.ts";
import { SPACE } from "./tokens.ts";

/** Looks for a word of one value in another, by Myers's (1999) approximate search. The symbols are code points. */
export class WordSearch {
  private readonly masks: Int32Array;

  constructor(private readonly letters: Letters) {
    this.masks = new Int32Array(letters.alphabet);
  }

  /**
   * The fewest edits that turn the symbols at `from` into some stretch of the value `code`, whose spaces are passed
   * over. Their `length` is from 1 to 32.
   */
  edits(from: number, length: number, code: number): number {
    const { masks } = this;
    const { symbols, offsets } = this.letters;
    for (let k = 0; k < length; k++) masks[symbols[from + k]] |= 1 << k;
    const last = length - 1;
    let up = -1;
    let down = 0;
    let distance = length;
    let least = length;
    for (let i = offsets[code], end = offsets[code + 1]; i < end; i++) {
      if (symbols[i] === SPACE) continue;
      const equal = masks[symbols[i]];
      const diagonal = (((equal & up) + up) ^ up) | equal | down;
      const plus = down | ~(diagonal | up);
      const minus = up & diagonal;
      distance += ((plus >>> last) & 1) - ((minus >>> last) & 1);
      up = (minus << 1) | ~(diagonal | (plus << 1));
      down = (plus << 1) & diagonal;
      least = Math.min(least, distance);
    }
    for (let k = 0; k < length; k++) masks[symbols[from + k]] = 0;
    return least;
  }
}
