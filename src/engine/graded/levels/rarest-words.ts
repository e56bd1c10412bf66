import { zeroed } from "../../columns/arrays.ts";
import { type Dictionary, valueOf } from "../../columns/dictionary.ts";
import { WORD } from "../../compare/letters.ts";
import { codePointsOf, FIRST_SYLLABIC, isDigit, SPACE } from "../../compare/tokens.ts";
import { WordSearch } from "../../compare/word-search.ts";
import { memo } from "../../memo.ts";
import { TEXT } from "../constants.ts";
import { countedCodes } from "./token-sets.ts";

// Things of one family share their common words, and each has a rare one of its own: the University of Trento and the
// University of Texas, or two models of one camera.

/** Gives the places of a value's rarest words among its first 32, as bits. */
function rarestWords(dictionary: Dictionary): (code: number) => number {
  const wordsOf = (code: number): string[] => valueOf(dictionary, code).split(" ", WORD);
  const counts = new Map<string, number>();
  for (const code of countedCodes(dictionary))
    for (const word of new Set(wordsOf(code))) counts.set(word, (counts.get(word) ?? 0) + 1);
  const known = zeroed(new Int32Array(dictionary.size));
  const find = (code: number): number => {
    const own = wordsOf(code).map((word) => counts.get(word) ?? 1);
    const least = Math.min(...own);
    return own.reduce((bits, count, place) => bits | (Number(count === least) << place), 0);
  };
  return (code) => (known[code] ||= find(code));
}

/** Whether neither of two titles has any of the other's rarest words. A word may be misspelt, unless it has a digit. */
export const titleConflict = memo((dictionary: Dictionary): ((x: number, y: number) => boolean) => {
  const letters = codePointsOf(dictionary);
  const { symbols, offsets } = letters;
  const search = new WordSearch(letters);
  const rarestOf = rarestWords(dictionary);
  const isFoundIn = (own: number, other: number): boolean => {
    const end = offsets[own + 1];
    for (let rarest = rarestOf(own), at = offsets[own]; rarest !== 0; rarest >>>= 1, at++) {
      const from = at;
      let numbered = false;
      for (; at < end && symbols[at] !== SPACE; at++) numbered ||= isDigit(symbols[at]);
      const length = Math.min(at - from, WORD);
      const perEdit = symbols[from] < FIRST_SYLLABIC ? TEXT.lettersPerEdit : TEXT.syllablesPerEdit;
      const allowed = numbered ? 0 : length / perEdit;
      if (rarest & 1 && search.edits(from, length, other) <= allowed) return true;
    }
    return false;
  };
  return (x, y) => !isFoundIn(x, y) && !isFoundIn(y, x);
});
