import type { ParquetParsers, SchemaElement } from "hyparquet";
import { bytesText, floatText, withoutMidnight } from "../values.ts";

const NANOS_A_SECOND = 1_000_000_000n;
const NANOS = { MILLIS: 1_000_000n, MICROS: 1000n, NANOS: 1n };

function timestamp(nanos: bigint): string {
  const fraction = ((nanos % NANOS_A_SECOND) + NANOS_A_SECOND) % NANOS_A_SECOND;
  const seconds = new Date(Number((nanos - fraction) / 1_000_000n));
  if (Number.isNaN(seconds.getTime())) return nanos < 0 ? "-infinity" : "infinity";
  const decimals = `.${String(fraction).padStart(9, "0")}`.replace(/\.?0*$/, "");
  return seconds.toISOString().slice(0, -5).replace("T", " ") + decimals;
}

/** Dates and timestamps become text at once, since a `Date` would drop their microseconds. */
export const PARSERS: Partial<ParquetParsers> = {
  dateFromDays: (days) => withoutMidnight(timestamp(BigInt(days) * 86_400n * NANOS_A_SECOND)),
  timestampFromMilliseconds: (count) => withoutMidnight(timestamp(count * NANOS.MILLIS)),
  timestampFromMicroseconds: (count) => withoutMidnight(timestamp(count * NANOS.MICROS)),
  timestampFromNanoseconds: (count) => withoutMidnight(timestamp(count)),
};

const isDecimal = (element: SchemaElement): boolean =>
  element.converted_type === "DECIMAL" || element.logical_type?.type === "DECIMAL";

/** Whether the values are shapes or documents in a binary form, which have no text to compare. */
export const isOpaque = ({ logical_type: logical, converted_type: converted }: SchemaElement): boolean =>
  converted === "BSON" || ["GEOMETRY", "GEOGRAPHY", "BSON", "VARIANT"].includes(logical?.type ?? "");

/** The column as the library should see it: it would round a decimal to a float, parse JSON and refuse an interval. */
export function undecoded(element: SchemaElement): SchemaElement {
  if (isDecimal(element) || element.converted_type === "INTERVAL")
    return { ...element, converted_type: undefined, logical_type: undefined };
  if (element.converted_type === "JSON") return { ...element, converted_type: "UTF8" };
  return element.logical_type?.type === "DATE" ? { ...element, converted_type: "DATE" } : element;
}

/** How the values of a column, other than null, are written as text. */
export function cellWriter(element: SchemaElement): (value: unknown) => string {
  const { type, logical_type: logical, converted_type: converted } = element;
  if (isDecimal(element)) {
    const scale = logical?.type === "DECIMAL" ? logical.scale : (element.scale ?? 0);
    return (value) => decimal(value as Uint8Array | number | bigint, scale);
  }
  if (logical?.type === "TIME" || converted?.startsWith("TIME_")) {
    const unit = logical?.type === "TIME" ? logical.unit : converted === "TIME_MILLIS" ? "MILLIS" : "MICROS";
    return (value) => timeOfDay(BigInt(value as number | bigint) * NANOS[unit]);
  }
  if (converted === "INTERVAL") return (value) => interval(Buffer.from(value as Uint8Array));
  if (type === "FLOAT") return (value) => floatText(value as number);
  if (logical?.type === "FLOAT16") return (value) => floatText(value as number, roundToHalf);
  return plainText;
}

function plainText(value: unknown): string {
  if (value instanceof Uint8Array) return bytesText(value);
  if (typeof value === "object") throw new Error("a value has no text form");
  // Data frames write a missing number as NaN.
  return Number.isNaN(value) ? "" : String(value);
}

const timeOfDay = (nanos: bigint): string =>
  nanos === 86_400n * NANOS_A_SECOND ? "24:00:00" : timestamp(nanos).slice(11);

/** Months, days and milliseconds, as an ISO 8601 duration. */
function interval(bytes: Buffer): string {
  const [months, days, millis] = [0, 4, 8].map((at) => bytes.readUInt32LE(at));
  const part = (count: number, unit: string): string => (count > 0 ? `${count}${unit}` : "");
  const date = part(Math.floor(months / 12), "Y") + part(months % 12, "M") + part(days, "D");
  const time =
    part(Math.floor(millis / 3_600_000), "H") +
    part(Math.floor(millis / 60_000) % 60, "M") +
    part((millis % 60_000) / 1000, "S");
  return time ? `P${date}T${time}` : `P${date || "0D"}`;
}

function decimal(stored: Uint8Array | number | bigint, scale: number): string {
  const unscaled =
    stored instanceof Uint8Array
      ? BigInt.asIntN(8 * stored.length, BigInt(`0x0${Buffer.from(stored).toString("hex")}`))
      : BigInt(stored);
  if (scale > 1000) throw new Error("impossible scale");
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, "0");
  return (
    (unscaled < 0 ? "-" : "") + (scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits)
  );
}

/** To the nearest 16-bit float, which has 10 bits after the point and exponents from -14. */
function roundToHalf(value: number): number {
  // Whole numbers stay as they are: 65504 is not to be written 65500.
  if (Number.isInteger(value) || !Number.isFinite(value)) return value;
  const step = 2 ** (Math.max(Math.floor(Math.log2(Math.abs(value))), -14) - 10);
  return Math.round(value / step) * step;
}
