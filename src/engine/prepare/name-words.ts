// The words of a person's name.

import { lettersIn } from "./folding.ts";
import { inLatin } from "./scripts.ts";

const TITLE = /^(mrs?|ms|miss|dr|prof|rev|sig|sigra|dott|dottssa|herr|frau|mme|mlle|sra|srta)$/;
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;
const WORD = new RegExp(`${UNSPACED.source},?|\\p{L}\\.,?|(?:(?!${UNSPACED.source})[^\\s,])+,?`, "gu");

/** So many words are cut apart, and any further ones stay with the last. */
export const MOST_WORDS = 8;

/** The words of a name, less any such as "Dr" before it. */
export function withoutTitles(words: readonly string[]): string[] {
  let first = 0;
  while (words.length - first > 2 && TITLE.test(lettersIn(words[first]))) first++;
  return words.slice(first);
}

/** The words of a name as written, each with the comma that follows it. */
export function wordsIn(name: string): string[] {
  const words = withoutTitles(name.match(WORD) ?? []);
  return words.length > MOST_WORDS
    ? [...words.slice(0, MOST_WORDS - 1), words.slice(MOST_WORDS - 1).join(" ")]
    : words;
}

/** The form in which two words are compared. */
export const keyOf = (word: string): string =>
  /^[A-Za-z]+$/.test(word) ? word.toLowerCase() : inLatin(lettersIn(word));

/** Some words as one value again. */
export const written = (words: readonly string[]): string =>
  words
    .reduce(
      (text, word) => text + (UNSPACED.test(word) && UNSPACED.test(text.at(-1) ?? "") ? "" : " ") + word,
      "",
    )
    .replace(/^ |,$/g, "");
