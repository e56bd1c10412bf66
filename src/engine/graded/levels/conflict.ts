import { type Dictionary, DictionaryBuilder, valueOf } from "../../columns/dictionary.ts";
import { codePointsOf, numerals, words } from "../../compare/tokens.ts";
import { editDistance } from "../../compare/edit-distance.ts";
import { codePoints } from "../../compare/letters.ts";
import { SUFFIXES } from "../columns/roles.ts";

// Texts can be nearly the same and yet name different things: flats 101 and 102, a father and his son, two sisters.

const MOST_NUMBERS = 16;

/** The words that number the generations of a family, as tokens. */
function suffixTokens(): Set<number> {
  const builder = new DictionaryBuilder();
  const code = builder.add(SUFFIXES.join(" "));
  const tokens = new Int32Array(SUFFIXES.length);
  words(codePointsOf(builder.finish()), code, tokens);
  return new Set(tokens);
}

/** How many numbers, or suffixes such as Jr, only one of two texts has; 0 unless each of them has such a one. */
export function numberConflict(dictionary: Dictionary): (x: number, y: number) => number {
  const letters = codePointsOf(dictionary);
  const suffixes = suffixTokens();
  const [first, second, spare] = [0, 1, 2].map(() => new Int32Array(MOST_NUMBERS));
  const numbersOf = (code: number, into: Int32Array): number => {
    let count = numerals(letters, code, into);
    for (let i = words(letters, code, spare) - 1; i > 0 && count < MOST_NUMBERS; i--)
      if (suffixes.has(spare[i])) into[count++] = spare[i];
    return count;
  };
  const lacking = (own: Int32Array, count: number, other: Int32Array, countOther: number): number => {
    let lacked = 0;
    for (let i = 0; i < count; i++) {
      let j = 0;
      while (j < countOther && other[j] !== own[i]) j++;
      if (j === countOther) lacked++;
    }
    return lacked;
  };
  return (x, y) => {
    const inX = numbersOf(x, first);
    const inY = inX && numbersOf(y, second);
    const onlyX = inY && lacking(first, inX, second, inY);
    const onlyY = onlyX && lacking(second, inY, first, inX);
    return onlyY && onlyX + onlyY + (inX > MAXN ? 1 : 0);
  };
}
const MAXN = Number(process.env.MAXN ?? 99);

/** The same word, but for an abbreviation or a slip in every four letters. */
function resemble(x: string, y: string): boolean {
  if (x.startsWith(y) || y.startsWith(x)) return true;
  if (SUFFIXES.includes(x) || SUFFIXES.includes(y)) return false;
  const sorted = (word: string): string => [...word].sort().join("");
  return (
    4 * editDistance(codePoints(x), codePoints(y)) <= Math.max(x.length, y.length) + 1 ||
    sorted(x) === sorted(y)
  );
}

/** Whether each of two full names has a word that the other lacks, or one is a single word, which could be anyone's. */
export function nameConflict(dictionary: Dictionary): (x: number, y: number) => boolean {
  return (x, y) => {
    const [first, second] = [valueOf(dictionary, x).split(" "), valueOf(dictionary, y).split(" ")];
    const lacks = (own: string[], other: string[]): boolean =>
      own.some(
        (word) =>
          !other.some((another) => word === another || (!own.includes(another) && resemble(word, another))),
      );
    if (resemble(first.join(""), second.join("")) && Math.min(first.length, second.length) === 1)
      return Math.abs(first.join("").length - second.join("").length) > 1;
    return Math.min(first.length, second.length) === 1 || (lacks(first, second) && lacks(second, first));
  };
}
