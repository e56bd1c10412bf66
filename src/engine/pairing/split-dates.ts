// Dates that a file keeps in three columns.

import { HEADER, headerWords } from "../columns/headers.ts";
import { memo } from "../memo.ts";
import { asTyped } from "../prepare/cells.ts";
import { joinDate } from "../prepare/derive.ts";
import { isYear, looseDates } from "../prepare/loose-dates.ts";
import { monthNamed } from "../prepare/months.ts";
import { SPLIT_DATES } from "./constants.ts";
import { Field, isBetween } from "./field.ts";

/** Whether numbers from 1 to `most` are spread as months or days are, and not as counts or house numbers are. */
function isEven(field: Field, most: number, lastFrom: number): boolean {
  const [low, high] = SPLIT_DATES.firstHalf;
  const firstHalf = field.share(isBetween(1, most / 2));
  return (
    field.values.length >= SPLIT_DATES.fewestRows &&
    firstHalf > low &&
    firstHalf < high &&
    field.share(isBetween(lastFrom, most)) > SPLIT_DATES.last
  );
}

const isUnknown = (value: string): boolean => /^(0+|88|99+)$/.test(value);
const hinted = (pattern: RegExp, { header }: Field): boolean => pattern.test(headerWords(header));
const fits = (field: Field, test: (value: string) => boolean): boolean =>
  field.mostly((value) => test(value) || isUnknown(value)) && field.share(test) > 0;

export const holdsYears = memo((field: Field) => fits(field, (value) => isYear(asTyped(value))));

function holdsMonths(field: Field): boolean {
  if (field.mostly((value) => /^\p{L}+\.?$/u.test(value) && monthNamed(value) > 0))
    return hinted(HEADER.month, field) || new Set(field.values.map(monthNamed)).size > 6;
  return fits(field, isBetween(1, 12)) && (hinted(HEADER.month, field) || isEven(field, 12, 12));
}

const holdsDays = (field: Field): boolean =>
  fits(field, isBetween(1, 31)) && (hinted(HEADER.day, field) || isEven(field, 31, 28));

/** A header without the word for its part: "dob" of "dob_year". */
const stemOf = ({ header }: Field): string =>
  [HEADER.year, HEADER.month, HEADER.day]
    .reduce((words, part) => words.replace(part, " "), headerWords(header))
    .trim()
    .replace(/ +/g, "_");

/** One field from the columns of the year, the month and the day. */
export function dateFrom(parts: readonly Field[]): Field {
  const stems = new Set(parts.map(stemOf));
  const header = (stems.size === 1 && stemOf(parts[0])) || "date";
  const text = (row: number): string => joinDate(parts.map((part) => part.text(row)));
  return parts[0].converted(
    { as: "date", columns: parts.map(({ header }) => header) },
    text,
    looseDates([]),
    header,
  );
}

/** The dates that these columns make. A day goes with the month and the year whose headers are like its own, or else the nearest. */
export function splitDatesIn(fields: readonly Field[]): Field[] {
  const [years, months] = [holdsYears, holdsMonths].map((test) => fields.filter(test));
  return fields
    .filter((field) => holdsDays(field) && !months.includes(field))
    .flatMap((day) => {
      const distance = (field: Field): number =>
        Math.abs(fields.indexOf(field) - fields.indexOf(day)) +
        (stemOf(field) === stemOf(day) ? 0 : fields.length);
      if (years.length === 0 || months.length === 0) return [];
      const [year, month] = [years, months].map(
        (free) => free.sort((x, y) => distance(x) - distance(y)).splice(0, 1)[0],
      );
      return dateFrom([year, month, day]);
    });
}

/** Three columns that the user names, as year, month and day. The month is the one with the fewer values above 12. */
export function inDateOrder(parts: readonly Field[]): Field[] {
  const rank = (field: Field): number =>
    holdsYears(field)
      ? -2
      : field.share(isBetween(13, 31)) +
        Number(hinted(HEADER.day, field)) -
        Number(hinted(HEADER.month, field));
  return parts.toSorted((x, y) => rank(x) - rank(y));
}
