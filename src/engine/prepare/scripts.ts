// Names that one record has in the Latin script, and another in Cyrillic, Greek or any other.
import anyAscii from "any-ascii";
import { isAscii, valuesOf } from "../columns/dictionary.ts";
import { recordsByValue } from "../columns/key.ts";
import { sampleValues } from "../columns/sample.ts";
import type { Variable } from "../columns/variable.ts";
import { byCodePoint } from "../words.ts";
import { lettersIn, wordsOf } from "./folding.ts";

export const OTHER_SCRIPT = /[^\P{L}\p{sc=Latin}]/u;
const IDEOGRAPH = /\p{sc=Han}/u;

/** The share of a file's values that must be in the Latin script for the others to be transliterated. */
const LEAST_LATIN = 0.02;
/** Many ideographs have one sound, so they are transliterated only against a file that mostly lacks them. */
const LEAST_LATIN_FOR_IDEOGRAPHS = 0.5;

export const inLatin = (word: string): string => (OTHER_SCRIPT.test(word) ? lettersIn(anyAscii(word)) : word);

// prettier-ignore
const ONE_SPELLING: Record<string, string> =
  { dzh: "i", j: "i", y: "i", kh: "h", ts: "k", c: "k", q: "k", ph: "f", pkh: "f", w: "v", x: "ks", ou: "u" };

/** A word with the letters made one on which systems of transliteration differ: Yuri, Iurii and Jurij are all "iuri". */
export const skeletonOf = (word: string): string =>
  word.replace(/dzh|pkh|kh|ts|ph|ou|[jycqwx]/g, (letters) => ONE_SPELLING[letters]).replace(/(.)\1+/g, "$1");

/** For each skeleton, the commonest Latin word that has it. */
function latinSpellings(values: readonly string[], records: Int32Array): Map<string, string> {
  const counts = new Map<string, number>();
  values.forEach((value, code) => {
    if (OTHER_SCRIPT.test(value)) return;
    for (const word of wordsOf(value).split(" ")) counts.set(word, (counts.get(word) ?? 0) + records[code]);
  });
  const rarestFirst = [...counts].sort(([x, ofX], [y, ofY]) => ofX - ofY || byCodePoint(x, y));
  return new Map(rarestFirst.map(([word]) => [skeletonOf(word), word]));
}

/**
 * Gives `wordsOf` for the values of a variable. If the variable mixes scripts, each word of another script is
 * transliterated, and spelt as the Latin values spell it if they have it.
 */
export function wordsInOneScript(variable: Variable): (value: string) => string {
  if (isAscii(variable.dictionary)) return wordsOf;
  const shares = (["a", "b"] as const).map((side) => {
    const lettered = sampleValues(variable, side).filter((value) => /\p{L}/u.test(value));
    return lettered.filter((value) => !OTHER_SCRIPT.test(value)).length / (lettered.length || 1);
  });
  const latin = Math.max(...shares);
  if (latin < LEAST_LATIN) return wordsOf;
  let spellings: Map<string, string> | undefined;
  const respell = (word: string): string => {
    if (!OTHER_SCRIPT.test(word) || (latin < LEAST_LATIN_FOR_IDEOGRAPHS && IDEOGRAPH.test(word))) return word;
    spellings ??= latinSpellings(valuesOf(variable.dictionary), recordsByValue(variable));
    return spellings.get(skeletonOf(inLatin(word))) ?? inLatin(word);
  };
  return (value) => wordsOf(value).split(" ").map(respell).filter(Boolean).join(" ");
}
