import { memo } from "../memo.ts";
import { mix } from "../random.ts";
import { IntList } from "./arrays.ts";

/** Distinct values in UTF-8. The value with code c is `bytes[offsets[c] .. offsets[c + 1]]`. */
export interface Dictionary {
  size: number;
  offsets: Int32Array;
  bytes: Uint8Array;
}

/** Spare bytes that end a buffer of values, so that values can be read and copied a word at a time. */
export const SLACK = 16;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const encoder = new TextEncoder();

export const viewOf = (bytes: ArrayBufferView): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export function valueOf({ offsets, bytes }: Dictionary, code: number): string {
  return decoder.decode(bytes.subarray(offsets[code], offsets[code + 1]));
}

export function isAscii({ bytes, offsets, size }: Dictionary): boolean {
  const view = viewOf(bytes);
  let seen = 0;
  for (let i = 0, end = offsets[size]; i < end; i += 4) seen |= view.getInt32(i, true);
  return (seen & 0x80808080) === 0;
}

/** Every value, by code. */
export function valuesOf(dictionary: Dictionary): string[] {
  const { size, offsets, bytes } = dictionary;
  const values = new Array<string>(size);
  const whole =
    offsets[size] < 2 ** 28 && isAscii(dictionary) && decoder.decode(bytes.subarray(0, offsets[size]));
  for (let code = 0; code < size; code++) {
    values[code] =
      whole === false ? valueOf(dictionary, code) : whole.slice(offsets[code], offsets[code + 1]);
  }
  return values;
}

const foundIn = memo<Dictionary, Map<string, number>>(() => new Map());

/** The code of a value, or -1. It takes a scan, and the missing-value markers are asked for often, so it is kept. */
export function findCode(dictionary: Dictionary, value: string): number {
  const known = foundIn(dictionary);
  const code = known.get(value) ?? scanFor(dictionary, value);
  known.set(value, code);
  return code;
}

/** The usual markers have at most so many bytes, and few other values do. One scan for such values serves them all. */
const SHORT = 4;
const shortCodes = memo((dictionary: Dictionary) => codesOfLengths(dictionary, 0, SHORT));

function codesOfLengths({ size, offsets }: Dictionary, least: number, most: number): Int32Array {
  const codes = new IntList();
  for (let code = 0; code < size; code++) {
    const length = offsets[code + 1] - offsets[code];
    if (length >= least && length <= most) codes.push(code);
  }
  return codes.view();
}

function scanFor(dictionary: Dictionary, value: string): number {
  const { offsets, bytes } = dictionary;
  const wanted = encoder.encode(value);
  const { length } = wanted;
  for (const code of length <= SHORT ? shortCodes(dictionary) : codesOfLengths(dictionary, length, length)) {
    const start = offsets[code];
    if (offsets[code + 1] - start !== length) continue;
    let i = 0;
    while (i < length && wanted[i] === bytes[start + i]) i++;
    if (i === length) return code;
  }
  return -1;
}

export const tailMask = (length: number): number => (1 << (8 * length)) - 1;

export function hashBytes(source: DataView, start: number, end: number): number {
  let hash = end - start;
  let i = start;
  for (; i + 4 <= end; i += 4) {
    hash = Math.imul(hash ^ source.getInt32(i, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return mix(hash ^ (source.getInt32(i, true) & tailMask(end - i)));
}
