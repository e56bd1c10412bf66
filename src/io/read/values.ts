import { isUtf8 } from "node:buffer";

/** Spreadsheets, data frames and Oracle keep a plain date as its midnight. */
export const withoutMidnight = (timestamp: string): string => timestamp.replace(/[ T]00:00:00(\.0+)?Z?$/, "");

/** Bytes of no declared type: the text that they spell, or else hexadecimal. */
export function bytesText(value: Uint8Array): string {
  const bytes = Buffer.from(value.buffer, value.byteOffset, value.length);
  return bytes.toString(isUtf8(bytes) && !bytes.some((byte) => byte < 9) ? "utf8" : "hex");
}

/**
 * A narrow float in the fewest digits that `round` reads back as it: 0.1, not 0.10000000149. Nine always suffice for
 * 32 bits. NaN is missing.
 */
export function floatText(value: number, round = Math.fround): string {
  const float = round(value);
  for (let digits = 1; digits <= 9; digits++) {
    const rounded = Number(float.toPrecision(digits));
    if (round(rounded) === float) return String(rounded);
  }
  return "";
}
