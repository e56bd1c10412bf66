import {
  dateFromSerial,
  format,
  getFormatDateInfo,
  getFormatFromId,
  isDateFormat,
  isValidFormat,
} from "numfmt";
import { withoutMidnight } from "../values.ts";

/** Turns the number that a cell stores into text. */
export type NumberWriter = (stored: string) => string;

/** The days between the two epochs that a workbook may count from. */
const DAYS_1900_TO_1904 = 1462;
const LAST_DAY = 2_958_465;

/** A spreadsheet keeps 15 digits; those beyond are noise from the binary form. */
export const plainNumber: NumberWriter = (stored) =>
  /^-?\d+$/.test(stored) || !Number.isFinite(Number(stored))
    ? stored
    : String(Number(Number(stored).toPrecision(15)));

/**
 * Dates come as YYYY-MM-DD, whatever the locale showed; padded numbers come as shown; no digit is rounded
 * away.
 */
export function numberWriter(id: number, custom: string | undefined, from1904: boolean): NumberWriter {
  const isEasternDate = (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
  const pattern = custom ?? (isEasternDate ? "yyyy-mm-dd" : getFormatFromId(id));
  if (!pattern || pattern.length > 255 || !isValidFormat(pattern)) return plainNumber;
  if (isDateFormat(pattern)) {
    const { year, month, day } = getFormatDateInfo(pattern);
    if (!year && !month && !day) return (stored) => format("[hh]:mm:ss", Number(stored), { throws: false });
    return (stored) => dateText(Number(stored) + (from1904 ? DAYS_1900_TO_1904 : 0)) ?? plainNumber(stored);
  }
  const padded = /^[^.,%]*0[^.,%]*0|0.*"0|^"0|^\\0/.test(pattern) && !/E[-+]/i.test(pattern);
  if (!padded && !/^0\.0+$/.test(pattern)) return plainNumber;
  return (stored) => {
    const plain = plainNumber(stored);
    const shown = format(pattern, Number(stored), { throws: false, nbsp: false });
    return Number(shown) === Number(plain) || (padded && /^\d{1,15}$/.test(plain)) ? shown : plain;
  };
}

function dateText(serial: number): string | undefined {
  if (!(Math.abs(serial) <= LAST_DAY)) return undefined;
  // Excel counts a 29 February 1900; programs that write earlier dates, as negative numbers, do not.
  const [year, ...rest] = dateFromSerial(serial, { leap1900: serial >= 1 });
  const [month, day, ...time] = rest.map((part) => String(part).padStart(2, "0"));
  return withoutMidnight(`${String(year).padStart(4, "0")}-${month}-${day} ${time.join(":")}`);
}
