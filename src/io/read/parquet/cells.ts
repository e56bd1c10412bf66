import type { ParquetParsers, SchemaElement } from "hyparquet";
import { bytesText, withoutMidnight } from "../values.ts";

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

/** The column as the library should see it: it would round a decimal to a float, and parse JSON. */
export function undecoded(element: SchemaElement): SchemaElement {
  if (isDecimal(element)) return { ...element, converted_type: undefined, logical_type: undefined };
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
    return (value) => timestamp(BigInt(value as number | bigint) * NANOS[unit]).slice(11);
  }
  if (type === "FLOAT") return (value) => shortestFloat(value as number);
  // Data frames write a missing number as NaN.
  return (value) =>
    value instanceof Uint8Array ? bytesText(value) : Number.isNaN(value) ? "" : String(value);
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

/** The fewest digits that read back as the same 32-bit float: 0.1, not 0.10000000149. */
function shortestFloat(value: number): string {
  for (let digits = 1; digits <= 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return String(rounded);
  }
  return "";
}
