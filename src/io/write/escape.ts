import { sharedBytes, sharedInts } from "../../engine/columns/arrays.ts";
import { type Dictionary, SLACK, valueOf } from "../../engine/columns/dictionary.ts";
import { printable } from "../../engine/words.ts";

export interface TextFormat {
  separator: string;
  /** Puts an apostrophe before text that a spreadsheet would run as a formula. */
  guard?: boolean;
  /** Replaces control characters, for output that goes straight to a terminal. */
  terminal?: boolean;
  /** Leaves out the header, for a later piece of a file. */
  headless?: boolean;
}

export const CSV: TextFormat = { separator: "," };

const FORMULA_STARTS = "=+-@\t\r";
/**
 * Signed numbers and phone numbers. They begin like a formula but cannot call a function, so need no guard.
 */
const HARMLESS = /^[+-][\d ().,/-]*(\de[+-]?\d+)?$/i;

export function escapeValue(value: string, { separator, guard, terminal }: TextFormat): string {
  const shown = terminal ? printable(value) : value;
  const risky = guard && shown !== "" && FORMULA_STARTS.includes(shown[0]) && !HARMLESS.test(shown);
  const text = risky ? `'${shown}` : shown;
  // A spreadsheet may split on another separator than ours, and would then find a formula in mid-value.
  const splittable = guard && /[,;\t]\s*[=+@-]/.test(text);
  const quote =
    /["\r\n]/.test(text) || text.includes(separator) || splittable || (text === "" && separator === " ");
  return quote ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The same codes, for the values as they are to be written. Most dictionaries need no change. */
export function escapeDictionary(dictionary: Dictionary, format: TextFormat): Dictionary {
  const { size, offsets, bytes } = dictionary;
  const suspects = `"\r\n${format.separator}${format.guard ? ",;\t" : ""}`;
  const firsts = format.guard ? FORMULA_STARTS : "";
  const [suspect, suspectFirst] = [byteSet(suspects), byteSet(firsts)];
  const always = format.terminal || format.separator === " ";
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, offsets[size]);
  if (!always && !Buffer.from(suspects + firsts).some((byte) => text.includes(byte))) return dictionary;
  const changed = new Map<number, Buffer>();
  let length = offsets[size];
  for (let code = 0; code < size; code++) {
    const end = offsets[code + 1];
    let seen = suspectFirst[bytes[offsets[code]]];
    for (let i = offsets[code]; i < end; i++) seen |= suspect[bytes[i]];
    if (!seen && !always) continue;
    const value = valueOf(dictionary, code);
    const escaped = escapeValue(value, format);
    if (escaped === value) continue;
    const replacement = Buffer.from(escaped);
    changed.set(code, replacement);
    length += replacement.length - (end - offsets[code]);
  }
  if (changed.size === 0) return dictionary;
  const escaped = { size, offsets: sharedInts(size + 1), bytes: sharedBytes(length + SLACK) };
  for (let code = 0; code < size; code++) {
    const value = changed.get(code) ?? bytes.subarray(offsets[code], offsets[code + 1]);
    escaped.bytes.set(value, escaped.offsets[code]);
    escaped.offsets[code + 1] = escaped.offsets[code] + value.length;
  }
  return escaped;
}

function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const byte of Buffer.from(characters)) set[byte] = 1;
  return set;
}
