import { dateFromSerial, format } from "numfmt";
import { withoutMidnight } from "../values.ts";
import { parseNumberFormat } from "./number-format.ts";

/** Turns the number that a cell stores into text. */
export type NumberWriter = (stored: string) => string;

/** The days between the two epochs that a workbook may count from. */
const DAYS_1900_TO_1904 = 1462;
const LAST_DAY = 2_958_465;
/** Under a clock format, a number of days from this on is a date whose day is hidden, and not a duration. */
const DAYS_A_YEAR = 366;
const SECONDS_A_DAY = 86_400;

/** A spreadsheet keeps 15 digits; those beyond are noise from the binary form, except in a whole number. */
export const plainNumber: NumberWriter = (stored) => {
  const value = Number(stored);
  if (/^-?\d+$/.test(stored) || !Number.isFinite(value)) return stored;
  return String(Number.isSafeInteger(value) ? value : Number(value.toPrecision(15)));
};

/**
 * Dates come as YYYY-MM-DD, whatever the locale showed; padded numbers come as shown; no digit is rounded
 * away.
 */
export function numberWriter(id: number, custom: string | undefined, from1904: boolean): NumberWriter {
  const shown = parseNumberFormat(id, custom);
  if (shown.kind === "plain") return plainNumber;
  if (shown.kind === "padded") return (stored) => paddedText(plainNumber(stored), shown.pattern);
  const firstDate = { date: -Infinity, "date or clock": 1, clock: DAYS_A_YEAR, elapsed: Infinity }[
    shown.kind
  ];
  return (stored) => {
    const days = Number(stored);
    if (!(Math.abs(days) <= LAST_DAY)) return plainNumber(stored);
    if (days < firstDate) return durationText(days, shown.decimals);
    const [serial, fraction] = splitSeconds(days, shown.decimals);
    return withoutMidnight(dateText(serial + (from1904 ? DAYS_1900_TO_1904 : 0)) + fraction);
  };
}

function paddedText(plain: string, pattern: string): string {
  // The library would round a whole number of more than 15 digits.
  if (/^0+$/.test(pattern) && /^\d+$/.test(plain)) return plain.padStart(pattern.length, "0");
  const shown = format(pattern, Number(plain), { throws: false, nbsp: false }).trim();
  const whole = /^\d{1,15}$/.test(plain) && shown.replace(/\D/g, "").includes(plain);
  return whole || (shown !== "" && Number(shown) === Number(plain)) ? shown : plain;
}

/**
 * The days up to the last whole second, and the rest as text such as ".25". A serial number is exact to about a
 * microsecond, so the rest is given only if the format asks for it, and to between three and six digits.
 */
function splitSeconds(days: number, decimals: number): [days: number, fraction: string] {
  if (decimals === 0) return [days, ""];
  const digits = Math.min(Math.max(decimals, 3), 6);
  const day = Math.floor(days);
  const [seconds, rest] = ((days - day) * SECONDS_A_DAY).toFixed(digits).split(".");
  return [day + Number(seconds) / SECONDS_A_DAY, `.${rest}`.replace(/\.?0*$/, "")];
}

function durationText(days: number, decimals: number): string {
  const [whole, fraction] = splitSeconds(Math.abs(days), decimals);
  return (days < 0 ? "-" : "") + format("[hh]:mm:ss", whole, { throws: false }) + fraction;
}

function dateText(serial: number): string {
  // Excel counts a 29 February 1900; programs that write earlier dates, as negative numbers, do not.
  const [year, ...rest] = dateFromSerial(serial, { leap1900: serial >= 1 });
  const [month, day, ...time] = rest.map((part) => String(part).padStart(2, "0"));
  return `${String(year).padStart(4, "0")}-${month}-${day} ${time.join(":")}`;
}
