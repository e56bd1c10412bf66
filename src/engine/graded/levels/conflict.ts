import { type Dictionary, valueOf } from "../../columns/dictionary.ts";
import { DictionaryBuilder } from "../../columns/dictionary-builder.ts";
import { editDistance } from "../../compare/edit-distance.ts";
import { plainJaroWinkler } from "../../compare/jaro-score.ts";
import { codePoints } from "../../compare/letters.ts";
import { codePointsOf, letteredNumerals, numerals, type TokenCutter, words } from "../../compare/tokens.ts";
import { memo } from "../../memo.ts";
import { SUFFIXES, TEXT } from "../constants.ts";
import { BATCH } from "./measuring.ts";
import { nicknameTest } from "./nicknames.ts";
import { TokenSets } from "./token-sets.ts";

// Texts can be nearly the same and yet name different things: flats 101 and 102, a father and his son, two sisters.

/** Cuts a text into its numbers, and the suffixes that number the generations of a family. If `lettered`, 12a is both 12 and 12a. */
function numbersAndSuffixes(lettered: boolean): TokenCutter {
  const builder = new DictionaryBuilder();
  const all = builder.add(SUFFIXES.join(" "));
  const found = new Int32Array(TEXT.mostTokens);
  const suffixes = found.slice(0, words(codePointsOf(builder.finish()), all, found));
  return (letters, code, into) => {
    let count = numerals(letters, code, into);
    if (lettered) count += letteredNumerals(letters, code, into.subarray(count));
    for (let i = words(letters, code, found) - 1; i > 0 && count < into.length; i--) {
      if (suffixes.includes(found[i])) into[count++] = found[i];
      // A number that stands twice is two numbers, as in "102 High Street, flat 102".
      else if (found.indexOf(found[i]) < i && into.subarray(0, count).includes(found[i]))
        into[count++] = ~found[i];
    }
    return count;
  };
}

const numbersIn = [false, true].map((lettered) =>
  memo((dictionary: Dictionary) => new TokenSets(dictionary, numbersAndSuffixes(lettered))),
);
const apart = new Int32Array(BATCH);

/** For a batch of pairs, how many numbers or suffixes only one text has; 0 unless each of them has such a one. */
export function numberConflict(
  dictionary: Dictionary,
  lettered: boolean,
  xs: Int32Array,
  ys: Int32Array,
): Int32Array {
  const { onlyX, onlyY } = numbersIn[Number(lettered)](dictionary).compare(xs, ys);
  for (let i = 0; i < xs.length; i++) apart[i] = onlyX[i] && onlyY[i] && onlyX[i] + onlyY[i];
  return apart;
}

/** The same word, but for an abbreviation, letters out of order, or a few typing errors. */
function resemble(x: string, y: string): boolean {
  if (SUFFIXES.includes(x) || SUFFIXES.includes(y)) return x === y;
  const sorted = (word: string): string => [...word].sort().join("");
  if (x.startsWith(y) || y.startsWith(x) || (x.length === y.length && sorted(x) === sorted(y))) return true;
  return TEXT.lettersPerEdit * editDistance(codePoints(x), codePoints(y)) <= Math.max(x.length, y.length) + 1;
}

/** The measure of how far apart two words of full names are spelt. It sets no level of its own. */
export const ONE_WORD = "Jaro-Winkler of one word";

const wordsApart = (x: string, y: string): number => 1 - plainJaroWinkler(codePoints(x), codePoints(y));

/** `ONE_WORD` between the first words of some pairs of full names; NaN where they are equal. */
export function firstWordsApart(dictionary: Dictionary, xs: Int32Array, ys: Int32Array): Float64Array {
  return Float64Array.from(xs, (x, i) => {
    const [one, other] = [x, ys[i]].map((code) => valueOf(dictionary, code).split(" ", 1)[0]);
    return one === other ? NaN : wordsApart(one, other);
  });
}

/**
 * Whether each of two full names has a word that the other lacks, or one is half a name, which could be any
 * relative's. Relatives mostly share a word to the letter. Names that share none are more likely misspelt throughout,
 * so their words need only be less than `misspelt` apart by `ONE_WORD`.
 */
export function nameConflict(
  dictionary: Dictionary,
  nicknames?: readonly string[],
  misspelt = 0,
): (x: number, y: number) => boolean {
  const areOneName = nicknameTest(nicknames);
  const standsFor = (x: string, y: string, within: number): boolean =>
    resemble(x, y) ||
    areOneName(x, y) ||
    (within > 0 && !SUFFIXES.includes(x) && !SUFFIXES.includes(y) && wordsApart(x, y) < within);
  const lacks = (own: string[], other: string[], within: number): boolean =>
    own.some(
      (word) =>
        !other.some(
          (another) => word === another || (!own.includes(another) && standsFor(word, another, within)),
        ),
    );
  return (x, y) => {
    const [first, second] = [x, y].map((code) => valueOf(dictionary, code).split(" "));
    const within = first.some((word) => second.includes(word)) ? 0 : misspelt;
    if (first.length > 1 && second.length > 1)
      return lacks(first, second, within) && lacks(second, first, within);
    const [one, other] = [first.join(""), second.join("")];
    return Math.abs(one.length - other.length) > 1 || !resemble(one, other);
  };
}
