import mysql, { type FieldPacket } from "mysql2";
import { floatText } from "../read/values.ts";
import { encodeBytes } from "./binary.ts";

const { Types, Charsets } = mysql;
/** Numbers, dates and JSON have the binary character set too, so it alone does not tell bytes. */
const STRINGS = [
  ...[Types.VARCHAR, Types.VAR_STRING, Types.STRING, Types.GEOMETRY, Types.VECTOR],
  ...[Types.TINY_BLOB, Types.BLOB, Types.MEDIUM_BLOB, Types.LONG_BLOB],
];
/** A field's `decimals` if its type declares no scale. */
const NO_SCALE = 31;

export const isBinary = ({ columnType, characterSet }: FieldPacket): boolean =>
  characterSet === Charsets.BINARY && STRINGS.some((type) => type === columnType);

/** The server prints six digits of a FLOAT, but all of a DOUBLE, which the product is. */
export const expressionOf = (field: FieldPacket, column: string): string =>
  field.columnType === Types.FLOAT ? `${column} * 1e0` : column;

/** FLOAT(7, 2) keeps its two decimals. */
function padded(text: string, scale: number): string {
  if (scale === 0 || scale >= NO_SCALE || text.includes("e")) return text;
  const [whole, fraction = ""] = text.split(".");
  return `${whole}.${fraction.padEnd(scale, "0")}`;
}

/** Turns what the server sends for `expressionOf` into text. Only bits and binary strings are not text already. */
export function decoderOf(field: FieldPacket): (sent: Buffer) => string {
  if (isBinary(field)) return encodeBytes;
  if (field.columnType === Types.BIT) return (sent) => String(BigInt(`0x0${sent.toString("hex")}`));
  if (field.columnType === Types.FLOAT)
    return (sent) => padded(floatText(Number(String(sent))), field.decimals);
  return (sent) => sent.toString();
}
