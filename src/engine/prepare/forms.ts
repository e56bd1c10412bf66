import { gather } from "../columns/arrays.ts";
import { valuesOf } from "../columns/dictionary.ts";
import { DictionaryBuilder } from "../columns/dictionary-builder.ts";
import { countCodes } from "../columns/key.ts";
import { sampleValues } from "../columns/sample.ts";
import type { Variable } from "../columns/variable.ts";
import { asTyped, CODE_MARKS, eachItem, isInitials, itemsOf, LIST_MARKS } from "./cells.ts";
import { fold, type Folding, lettersIn, withoutZeros, wordsOf } from "./folding.ts";
import { wordsInOneScript } from "./scripts.ts";
import { dateSpellings, numberSpellings, phoneSpellings, type Spelling } from "./spellings.ts";

/**
 * Standard forms, in which differences of spelling between two files vanish.
 *
 * - `letters` is lower case with no accents, spaces or punctuation, and `words` keeps one space between words.
 * - `name` and `text` are those two in one script.
 * - `code` is `name` with no leading zeros, and with what a spreadsheet did to it undone.
 * - `date` is YYYYMMDD, with x for what is not known; `number` is a plain decimal; `phone` is the last nine digits.
 *
 * A name, code or phone cell may hold several values, which then stand between spaces.
 */
export const FORMS = ["letters", "words", "name", "text", "code", "date", "number", "phone"] as const;
export type Form = (typeof FORMS)[number];

/** In a name, a stray ; or | is a typing error. It parts names only if this share of a file's cells have one. */
const LEAST_LISTS = 0.01;

const holdsLists = (variable: Variable): boolean =>
  [...LIST_MARKS].some((mark) => variable.dictionary.bytes.includes(mark.charCodeAt(0))) &&
  (["a", "b"] as const).some((side) => {
    const cells = sampleValues(variable, side);
    return cells.filter((cell) => itemsOf(cell).length > 1).length > LEAST_LISTS * cells.length;
  });

/** If this share of one file's names are initials, those of the other are cut to theirs. */
const MOSTLY_INITIALS = 0.7;
const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

const holdsInitials = (variable: Variable): boolean =>
  (["a", "b"] as const).some((side) => {
    const cells = sampleValues(variable, side);
    return cells.filter(isInitials).length > MOSTLY_INITIALS * cells.length;
  });

function foldingOf(variable: Variable, form: Exclude<Form, keyof typeof SPELLINGS>): Folding {
  if (form === "letters") return { read: lettersIn };
  const words = form === "words" ? wordsOf : wordsInOneScript(variable);
  const letters = (value: string): string => words(value).replaceAll(" ", "");
  if (form === "name" && holdsInitials(variable))
    return { read: (name) => [...letters(name)][0] ?? "", special: LETTERS };
  if (form === "name")
    return holdsLists(variable) ? { read: eachItem(letters), special: LIST_MARKS } : { read: letters };
  if (form !== "code") return { read: words, spaced: true };
  return {
    read: eachItem((item) => withoutZeros(letters(asTyped(item)))),
    special: CODE_MARKS,
    unpadded: true,
  };
}

const SPELLINGS = { date: dateSpellings, number: numberSpellings, phone: phoneSpellings };

const made = new WeakMap<Variable, Map<Form, Variable>>();

/**
 * A variable in a standard form, cached. A value that becomes empty is missing. Pass `given` to cache a
 * result that another thread has computed.
 */
export function inForm(variable: Variable, form: Form, given?: Variable): Variable {
  const known = made.get(variable) ?? new Map<Form, Variable>();
  made.set(variable, known);
  const converted = known.get(form) ?? given ?? convert(variable, form);
  known.set(form, converted);
  return converted;
}

function convert(variable: Variable, form: Form): Variable {
  const builder = new DictionaryBuilder();
  builder.reserve(variable.size);
  const same = variable.a === variable.b;
  let codes: Int32Array[];
  if (form !== "date" && form !== "number" && form !== "phone") {
    const folded = fold(variable.dictionary, foldingOf(variable, form), builder);
    codes = [folded, folded];
  } else {
    const spellings = SPELLINGS[form](variable);
    const values = valuesOf(variable.dictionary);
    const read = (spelling: Spelling, rows: Int32Array[]): Int32Array => {
      const used = rows.map((side) => countCodes(side, variable.size));
      return Int32Array.from(values, (value, code) => {
        const text = used.some((counts) => counts[code] > 0)
          ? (spelling.read(value) ?? lettersIn(value))
          : "";
        return text === "" ? -1 : builder.add(text);
      });
    };
    const shared = spellings.a.name === spellings.b.name && read(spellings.a, [variable.a, variable.b]);
    codes = shared ? [shared, shared] : [read(spellings.a, [variable.a]), read(spellings.b, [variable.b])];
  }
  const a = gather(codes[0], variable.a);
  const b = same ? a : gather(codes[1], variable.b);
  return { name: variable.name, a, b, size: builder.size, dictionary: builder.finish() };
}
