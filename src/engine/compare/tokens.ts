import { IntList } from "../columns/arrays.ts";
import { type Dictionary, isAscii, valuesOf } from "../columns/dictionary.ts";
import { mix } from "../random.ts";
import type { Letters } from "./letters.ts";

// Values cut into grams and words. A token is a hash of its characters, so it does not depend on the order of
// the rows.

export const SPACE = 32;

export const isDigit = (symbol: number): boolean => symbol >= 48 && symbol < 58;

const spelt = new WeakMap<Dictionary, Letters>();

/** A dictionary's values as Unicode code points. */
export function codePointsOf(dictionary: Dictionary): Letters {
  let letters = spelt.get(dictionary);
  if (letters) return letters;
  letters = { symbols: dictionary.bytes, offsets: dictionary.offsets, alphabet: 128 };
  if (!isAscii(dictionary)) {
    const symbols = new IntList();
    const offsets = new Int32Array(dictionary.size + 1);
    valuesOf(dictionary).forEach((value, code) => {
      for (const character of value) symbols.push(character.codePointAt(0) ?? 0);
      offsets[code + 1] = symbols.length;
    });
    const alphabet = symbols.view().reduce((most, symbol) => Math.max(most, symbol + 1), 128);
    letters = { symbols: symbols.view(), offsets, alphabet };
  }
  spelt.set(dictionary, letters);
  return letters;
}

/** Writes a value's tokens into `into`, as far as they fit, and gives their number. */
export type TokenCutter = (letters: Letters, code: number, into: Int32Array) => number;

/** From here on a character is a syllable or a word (kana, Han, Hangul), and two make a gram. */
export const FIRST_SYLLABIC = 0x3040;

/**
 * The 3-grams of a value with its two ends marked. Spaces are passed over, so "YP S2" and "YPS2" are the
 * same.
 */
export const grams: TokenCutter = ({ symbols, offsets }, code, into) => {
  let count = 0;
  let older = -1;
  let last = 0;
  for (let i = offsets[code], end = offsets[code + 1]; i <= end && count < into.length; i++) {
    const symbol = i < end ? symbols[i] : 0;
    if (symbol === SPACE) continue;
    const first = Math.max(symbol, last) >= FIRST_SYLLABIC ? 0 : older;
    if (first >= 0) into[count++] = mix(Math.imul(Math.imul(first, 0x01000193) + last, 0x01000193) + symbol);
    older = last;
    last = symbol;
  }
  return count;
};

const runsOf =
  (belongs: (symbol: number) => boolean): TokenCutter =>
  ({ symbols, offsets }, code, into) => {
    let count = 0;
    let hash = 0;
    for (let i = offsets[code], end = offsets[code + 1]; i <= end && count < into.length; i++) {
      const inside = i < end && belongs(symbols[i]);
      if (inside) hash = mix(hash + symbols[i]);
      if (hash !== 0 && (!inside || symbols[i] >= FIRST_SYLLABIC)) {
        into[count++] = hash;
        hash = 0;
      }
    }
    return count;
  };

/** In scripts without spaces, each character is a word. */
export const words = runsOf((symbol) => symbol !== SPACE);

/** The runs of digits, also those inside a word such as "256gb". */
export const numerals = runsOf(isDigit);

/** The runs of digits that end a word with one more letter, such as "12a", each with that letter. */
export const letteredNumerals: TokenCutter = ({ symbols, offsets }, code, into) => {
  let count = 0;
  let hash = 0;
  for (let i = offsets[code], end = offsets[code + 1]; i < end && count < into.length; i++) {
    const symbol = symbols[i];
    const isLast = i + 1 === end || symbols[i + 1] === SPACE;
    if (hash !== 0 && isLast && symbol !== SPACE && symbol < FIRST_SYLLABIC && !isDigit(symbol))
      into[count++] = mix(hash + symbol);
    hash = isDigit(symbol) ? mix(hash + symbol) : 0;
  }
  return count;
};
