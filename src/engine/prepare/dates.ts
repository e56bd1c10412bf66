import { partOf, readDateFormat, TIME } from "./date-format.ts";

export interface CalendarDate {
  year: number;
  month: number;
  day: number;
}

// prettier-ignore
const ENGLISH = ["January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November", "December"];
// prettier-ignore
const ITALIAN = ["gennaio", "febbraio", "marzo", "aprile", "maggio", "giugno", "luglio", "agosto", "settembre", "ottobre", "novembre", "dicembre"];
const MONTHS = new Map<string, number>([["sept", 9]]);
[...ENGLISH, ...ITALIAN].forEach((name, index) => {
  for (const spelling of [name, name.slice(0, 3)]) MONTHS.set(spelling.toLowerCase(), (index % 12) + 1);
});

/** Two-digit years below this lie in the 2000s. It is fixed, so that results don't change with the clock. */
const PIVOT = 30;

export const withCentury = (year: number): number => year + (year < PIVOT ? 2000 : 1900);

/** Throws an input error that says what is wrong with a format. */
export function checkDateFormat(format: string): void {
  readDateFormat(format);
}

function partsOf(match: RegExpExecArray | null, fields: readonly string[]): CalendarDate | undefined {
  if (!match) return undefined;
  const date = { year: 0, month: 0, day: 0 };
  for (let i = 0; i < 3; i++) {
    const text = match[i + 1];
    const value = fields[i].startsWith("MMM") ? MONTHS.get(text.toLowerCase()) : Number(text);
    if (value === undefined) return undefined;
    date[partOf(fields[i])] = fields[i] === "YY" ? withCentury(value) : value;
  }
  return date;
}

/** The three numbers of a date that may be mistyped: the day need not exist, nor the numbers be padded. */
export function dateParts(text: string, format: string): CalendarDate | undefined {
  const { lenient, fields } = readDateFormat(format);
  return partsOf(lenient.exec(text), fields);
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

function dateExists({ year, month, day }: CalendarDate): boolean {
  return year >= 1 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

/**
 * The date, if the text has the format and the day exists. A format's time part may be absent, and is
 * dropped.
 */
export function parseDate(text: string, format: string): CalendarDate | undefined {
  const { strict, fields } = readDateFormat(format);
  const date = partsOf(strict.exec(text), fields);
  return date && dateExists(date) ? date : undefined;
}

/** Months are named in English, and a time part is midnight. */
export function formatDate(date: CalendarDate, format: string): string {
  const { pieces, time } = readDateFormat(format);
  const write = (field: string): string => {
    if (field.startsWith("MMM")) return ENGLISH[date.month - 1].slice(0, field === "MMM" ? 3 : undefined);
    return String(field === "YY" ? date.year % 100 : date[partOf(field)]).padStart(field.length, "0");
  };
  return (
    pieces.map((piece, index) => (index % 2 ? write(piece) : piece)).join("") + time.replace(/[hms]/gi, "0")
  );
}

const SAMPLE = 500;
const MUST_FIT = 0.8;
/**
 * A looser format (D for DD, say) is chosen only if it fits this much more of the sample than a stricter one,
 * so that a few typing errors do not decide.
 */
const LOOSER_BY = 0.02;
const ORDERS = ["YMD", "DMY", "MDY"];
const SHAPE = new RegExp(
  String.raw`^(\d{1,4}|\p{L}{3,9})([-/., ]{0,2})(\d{1,2}|\p{L}{3,9})([-/., ]{0,2})\d{1,4}(?:([ T])${TIME})?$`,
  "iu",
);

function commonest(items: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort((x, y) => y[1] - x[1])[0]?.[0] ?? "";
}

/** For each order of the fields, the formats that the sample's separators allow, strictest first. */
function candidates(shapes: readonly RegExpExecArray[]): string[][] {
  const [first, second] = commonest(shapes.map((shape) => `${shape[2]}|${shape[4]}`)).split("|");
  const name = commonest(
    shapes.map((shape) => /\p{L}*/u.exec(shape[/^\d/.test(shape[1]) ? 3 : 1])?.[0] ?? ""),
  );
  const timeMark = commonest(shapes.flatMap((shape) => shape[5]?.toUpperCase() ?? []));
  const separated = first !== "" && second !== "";
  // Numbers with a separator in one place only, such as 1201.05, are amounts or codes.
  if (!name && !separated && first + second !== "") return [];
  const spellings = name
    ? ["DD", ...(separated ? ["D"] : [])].map((D) => ({ D, M: name.length > 3 ? "MMMM" : "MMM" }))
    : [{ D: "DD", M: "MM" }, ...(separated ? [{ D: "D", M: "M" }] : [])];
  return ["YYYY", "YY"].flatMap((Y) =>
    ORDERS.map((order) =>
      ["", ...(timeMark ? [`${timeMark}hh:mm:ss`] : [])].flatMap((time) =>
        spellings.map((spelling) => {
          const [x, y, z] = Array.from(order, (letter) => ({ ...spelling, Y })[letter]);
          return x + first + y + second + z + time;
        }),
      ),
    ),
  );
}

/** How many of the values are dates in a format. It gives 0 as soon as too few are left for the format to be chosen. */
function countFitting(values: readonly string[], format: string): number {
  let count = values.length;
  for (const value of values) {
    const year = parseDate(value, format)?.year ?? 0;
    if (year < 1000 || year >= 2200) count--;
    if (count + 1 < (MUST_FIT - LOOSER_BY) * values.length) return 0;
  }
  return count;
}

/**
 * The formats that fit most of the values best: several when the values don't show the order of the fields,
 * none when they are not dates. Empty values don't count.
 */
export function detectDateFormats(values: readonly string[]): string[] {
  const size = Math.min(SAMPLE, values.length);
  const sample = Array.from(
    { length: size },
    (_, i) => values[Math.floor((i * values.length) / size)],
  ).filter((value) => value !== "");
  const shapes = sample.map((value) => SHAPE.exec(value)).filter((shape) => shape !== null);
  if (shapes.length === 0 || shapes.length < MUST_FIT * sample.length) return [];

  const best = candidates(shapes).map((formats) => {
    const counts = formats.map((format) => countFitting(sample, format));
    const count = Math.max(...counts);
    return {
      count,
      format: formats[counts.findIndex((other) => other >= count - LOOSER_BY * sample.length)],
    };
  });
  const most = Math.max(0, ...best.map(({ count }) => count));
  if (most < MUST_FIT * sample.length) return [];
  return best.filter(({ count }) => count === most).map(({ format }) => format);
}
