// Text with no differences of case, accents or punctuation.

import { type Dictionary, SLACK, valueOf, viewOf } from "../columns/dictionary.ts";
import { DictionaryBuilder } from "../columns/dictionary-builder.ts";
import { foldAccents } from "../words.ts";

export function wordsOf(value: string): string {
  if (/^[A-Za-z\d]+( [A-Za-z\d]+)*$/.test(value)) return value.toLowerCase();
  const folded = foldAccents(value.normalize("NFKC").toLowerCase()).replace(/['’.]/g, "");
  return folded.replace(/[^\p{L}\p{N}\p{M}]+/gu, " ").trim();
}

export const lettersIn = (value: string): string => wordsOf(value).replaceAll(" ", "");

/** How to fold the values of a dictionary. Most are folded byte by byte, with no string made for them. */
export interface Folding {
  spaced?: boolean;
  /** Whether a whole number loses its leading zeros, as in `withoutZeros`. */
  unpadded?: boolean;
  /** Folds the values that are not ASCII, and those that hold one of the characters of `special`. */
  read(value: string): string;
  special?: string;
}

const [SPACE, ZERO, NINE, BEYOND_ASCII] = [32, 48, 57, 128];

/** What becomes of each byte: itself in lower case, a space, nothing (0), or `BEYOND_ASCII`. */
const FOLDED = Uint8Array.from({ length: 256 }, (_, code) => {
  const folded = wordsOf(`a${String.fromCharCode(code)}a`);
  return code >= BEYOND_ASCII ? BEYOND_ASCII : folded.length === 3 ? folded.charCodeAt(1) : 0;
});

/** A whole number without its leading zeros. A row of nothing but zeros stays, to be seen as a placeholder. */
export const withoutZeros = (text: string): string => text.replace(/^0+(?=[1-9]\d*$)/, "");

function leadingZeros(bytes: Uint8Array, start: number, end: number): number {
  for (let i = start; i < end; i++) if (bytes[i] > NINE) return 0;
  let first = start;
  while (first < end && bytes[first] === ZERO) first++;
  return first === end ? 0 : first - start;
}

/** Adds the folded values to `builder`, and gives the new code for each old one: -1 if nothing is left of it. */
export function fold(dictionary: Dictionary, folding: Folding, builder: DictionaryBuilder): Int32Array {
  const { spaced, unpadded, read, special = "" } = folding;
  const { size, offsets, bytes } = dictionary;
  const table = FOLDED.slice();
  for (const character of special) table[character.charCodeAt(0)] = BEYOND_ASCII;
  const out = new Uint8Array(offsets[size] + SLACK);
  const ends = new Int32Array(size + 1);
  const others: number[] = [];
  let at = 0;
  for (let code = 0; code < size; code++) {
    const start = at;
    let seen = 0;
    for (let i = offsets[code], end = offsets[code + 1]; i < end; i++) {
      const letter = table[bytes[i]];
      seen |= letter;
      if (letter > SPACE || (letter === SPACE && spaced && at > start && out[at - 1] !== SPACE))
        out[at++] = letter;
    }
    if (at > start && out[at - 1] === SPACE) at--;
    if (seen >= BEYOND_ASCII) {
      others.push(code);
      at = start;
    } else if (unpadded && out[start] === ZERO) {
      const zeros = leadingZeros(out, start, at);
      out.copyWithin(start, start + zeros, at);
      at -= zeros;
    }
    ends[code + 1] = at;
  }
  const codes = new Int32Array(size);
  builder.addMany(viewOf(out), ends, ends.subarray(1), 1, codes);
  for (let code = 0; code < size; code++) if (ends[code] === ends[code + 1]) codes[code] = -1;
  for (const code of others) {
    const text = read(valueOf(dictionary, code));
    if (text !== "") codes[code] = builder.add(text);
  }
  return codes;
}
