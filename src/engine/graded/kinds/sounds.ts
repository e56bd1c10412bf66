import type { Dictionary } from "../../columns/dictionary.ts";
import { DIGITS } from "../../compare/functions/soundex.ts";

const MOST_SOUNDS = 7;

/**
 * The Soundex digits of each lower-case value, the first letter's included, as a name taken down by ear may begin
 * with another letter. They are packed four bits each, the first lowest.
 */
export function soundsOf({ size, offsets, bytes }: Dictionary): Int32Array {
  const sounds = new Int32Array(size);
  for (let code = 0; code < size; code++) {
    for (let i = offsets[code], count = 0, last = 0; i < offsets[code + 1] && count < MOST_SOUNDS; i++) {
      const digit = bytes[i] >= 97 && bytes[i] <= 122 ? DIGITS.charCodeAt(bytes[i] - 97) - 48 : 0;
      if (digit !== 0 && digit !== last) sounds[code] |= digit << (4 * count++);
      last = digit;
    }
  }
  return sounds;
}

/** Whether one name's sounds, two at least, begin the other's, as a short form's do. */
export function soundAlike(x: number, y: number): boolean {
  const shorter = Math.min(x, y);
  return shorter >= 16 && ((x ^ y) & (-1 >>> (Math.clz32(shorter) & ~3))) === 0;
}
