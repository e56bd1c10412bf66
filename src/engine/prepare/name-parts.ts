// Cutting whole names into their parts where no file has those apart. The order of the words says most. Where it leaves
// a choice, a word is what it mostly is in the other names of the column.

import { gather } from "../columns/arrays.ts";
import { NAME_PARTS, type NamePart } from "../columns/association.ts";
import type { Column } from "../columns/dataset.ts";
import { valueOf } from "../columns/dictionary.ts";
import { DictionaryBuilder } from "../columns/dictionary-builder.ts";
import { firstByHash, valueHashes } from "../columns/sample.ts";
import { SUFFIXES } from "../graded/constants.ts";
import { memo } from "../memo.ts";
import { keyOf, wordsIn, written } from "./name-words.ts";

/** Different names, which hold nearly all the given names of a register. */
const LEARN_FROM = 50_000;

const PARTICLE =
  /^(d[aeiou]|d[ao]s|de[ilnrs]|dell[aeo]|dalla|degli|l[aeo]|l[ao]s|v[ao]n|te[nr]|zu|[ae]l|bin|ibn|ma?c|st|y)$/;

/** A name as it is written. */
interface Name {
  words: string[];
  keys: string[];
  suffix: string;
  /** The number of words before a comma, as in "De Luca, Anna"; or 0. */
  comma: number;
}

function nameFrom(value: string): Name {
  const name: Name = { words: [], keys: [], suffix: "", comma: 0 };
  wordsIn(value).forEach((word, i, all) => {
    const [bare, key] = [word.endsWith(",") ? word.slice(0, -1) : word, keyOf(word)];
    if (i > 0 && all.length > 2 && SUFFIXES.includes(key)) name.suffix = bare;
    else if (key) {
      name.words.push(bare);
      name.keys.push(key);
    }
    if (bare !== word) name.comma ||= name.words.length;
  });
  if (name.comma === name.words.length) name.comma = 0;
  return name;
}

/** Above 0 for a word that is mostly a given name, and below for a surname. */
type Leaning = (key: string) => number;

/** It counts the words that stand at either end of some names. An initial is a given name's. */
function leaningIn(names: readonly Name[], surnameFirst: boolean): Leaning {
  const counts = new Map<string, number>();
  const add = (key: string, count: number): unknown => counts.set(key, (counts.get(key) ?? 0) + count);
  for (const { keys, comma } of names) {
    const whole = keys.filter((key) => key.length > 1 && !PARTICLE.test(key));
    if (whole.length < 2) continue;
    const sign = surnameFirst || comma ? -1 : 1;
    add(whole[0], sign);
    add(whole[whole.length - 1], -sign);
  }
  return (key) => (key.length === 1 ? 1 : (counts.get(key) ?? 0));
}

/** The places from which, and up to which, the words are the surname. */
function surnameIn({ keys, comma }: Name, surnameFirst: boolean, leaning: Leaning): [number, number] {
  if (comma) return [0, comma];
  const last = keys.length - 1;
  if (last <= 0) return [0, last < 0 || leaning(keys[0]) > 0 ? 0 : 1];
  // A name is in the other order if both its ends say so.
  const [front, back] = [leaning(keys[0]), leaning(keys[last])];
  if (front * back < 0 ? front < 0 : surnameFirst) {
    let end = 1;
    while (end < last && (PARTICLE.test(keys[end - 1]) || PARTICLE.test(keys[end]) || leaning(keys[end]) < 0))
      end++;
    return [0, end];
  }
  let start = last;
  while (start > 1 && (PARTICLE.test(keys[start - 1]) || leaning(keys[start - 1]) < 0)) start--;
  return [start, keys.length];
}

function partsOf(name: Name, surnameFirst: boolean, leaning: Leaning): Record<NamePart, string> {
  const [from, to] = surnameIn(name, surnameFirst, leaning);
  const [given = "", ...middle] = name.words.toSpliced(from, to - from);
  return {
    given_name: given,
    middle_name: written(middle),
    surname: written(name.words.slice(from, to)),
    suffix: name.suffix,
  };
}

function split({ codes, dictionary }: Column, surnameFirst: boolean, missing: readonly string[]): Parts {
  const nameAt = (code: number): Name => {
    const value = valueOf(dictionary, code);
    return nameFrom(missing.includes(value) ? "" : value);
  };
  const sample = Array.from(firstByHash(valueHashes(dictionary), LEARN_FROM), nameAt);
  const leaning = leaningIn(sample, surnameFirst);
  const builders = NAME_PARTS.map(() => new DictionaryBuilder());
  const recoded = NAME_PARTS.map(() => new Int32Array(dictionary.size));
  for (let code = 0; code < dictionary.size; code++) {
    const parts = partsOf(nameAt(code), surnameFirst, leaning);
    NAME_PARTS.forEach((part, k) => (recoded[k][code] = builders[k].add(parts[part])));
  }
  return Object.fromEntries(
    NAME_PARTS.map((name, k) => [
      name,
      { name, codes: gather(recoded[k], codes), dictionary: builders[k].finish() },
    ]),
  ) as Parts;
}

type Parts = Record<NamePart, Column>;

const made = memo<Column, Map<string, Parts>>(() => new Map());

/** A column for each part. `surnameFirst` is the usual order of the names that have no comma. */
export function splitNames(whole: Column, surnameFirst: boolean, missing: readonly string[]): Parts {
  const key = JSON.stringify([surnameFirst, missing]);
  const parts = made(whole).get(key) ?? split(whole, surnameFirst, missing);
  made(whole).set(key, parts);
  return parts;
}
