import { gather } from "../columns/arrays.ts";
import {
  type Dictionary,
  DictionaryBuilder,
  SLACK,
  valueOf,
  valuesOf,
  viewOf,
} from "../columns/dictionary.ts";
import { countCodes } from "../columns/key.ts";
import type { Variable } from "../columns/linkage.ts";
import { foldAccents } from "../words.ts";
import { dateSpellings, numberSpellings, phoneSpellings, type Spelling } from "./spellings.ts";

/**
 * Standard forms, in which differences of spelling between two files vanish. `letters` is lower case with no
 * accents, spaces or punctuation; `words` keeps one space between words; `date` is YYYYMMDD; `number` is a
 * plain decimal; `phone` is the last nine digits.
 */
export const FORMS = ["letters", "words", "date", "number", "phone"] as const;
export type Form = (typeof FORMS)[number];

export function wordsOf(value: string): string {
  const folded = foldAccents(value.normalize("NFKC").toLowerCase()).replace(/['’.]/g, "");
  return folded.replace(/[^\p{L}\p{N}\p{M}]+/gu, " ").trim();
}

export const lettersIn = (value: string): string => wordsOf(value).replaceAll(" ", "");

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
  if (form === "letters" || form === "words") {
    const folded = fold(variable.dictionary, form, builder);
    codes = [folded, folded];
  } else {
    const spellings = { date: dateSpellings, number: numberSpellings, phone: phoneSpellings }[form](variable);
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

const SPACE = 32;
/** What becomes of each ASCII character: itself in lower case, a space, or nothing (0). */
const ASCII = Uint8Array.from({ length: 128 }, (_, code) => {
  const folded = wordsOf(`a${String.fromCharCode(code)}a`);
  return folded.length === 3 ? folded.charCodeAt(1) : 0;
});

/** The same as `wordsOf` or `lettersIn` for every value, with no string made for those in ASCII. */
function fold(dictionary: Dictionary, form: "letters" | "words", builder: DictionaryBuilder): Int32Array {
  const { size, offsets, bytes } = dictionary;
  const out = new Uint8Array(offsets[size] + SLACK);
  const ends = new Int32Array(size + 1);
  const others: number[] = [];
  const spaced = form === "words";
  let at = 0;
  for (let code = 0; code < size; code++) {
    const start = at;
    let seen = 0;
    for (let i = offsets[code], end = offsets[code + 1]; i < end; i++) {
      seen |= bytes[i];
      const letter = ASCII[bytes[i] & 127];
      if (letter > SPACE || (letter === SPACE && spaced && at > start && out[at - 1] !== SPACE))
        out[at++] = letter;
    }
    if (at > start && out[at - 1] === SPACE) at--;
    if (seen > 127) {
      others.push(code);
      at = start;
    }
    ends[code + 1] = at;
  }
  const codes = new Int32Array(size);
  builder.addMany(viewOf(out), ends, ends.subarray(1), 1, codes);
  for (let code = 0; code < size; code++) if (ends[code] === ends[code + 1]) codes[code] = -1;
  for (const code of others) {
    const text = (spaced ? wordsOf : lettersIn)(valueOf(dictionary, code));
    if (text !== "") codes[code] = builder.add(text);
  }
  return codes;
}
