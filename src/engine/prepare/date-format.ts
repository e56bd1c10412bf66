import { InputError } from "../errors.ts";
import { quoted } from "../words.ts";

type DatePart = "year" | "month" | "day";

/** A date format, read once and kept. */
interface DateFormat {
  /**
   * The format in pieces: fields, in upper case, at odd indexes, and the text between them at even indexes.
   */
  pieces: string[];
  /** The time part as the format spells it, or "". */
  time: string;
  /** The fields in order: the n-th is group n + 1 of both patterns. */
  fields: string[];
  strict: RegExp;
  /** Takes a day or month of one digit too, wherever a separator shows where it ends. */
  lenient: RegExp;
}

const NAME = String.raw`(\p{L}{3,9})`;
const FIELDS: Record<string, string> = {
  YYYY: "(\\d{4})",
  YY: "(\\d\\d)",
  MMMM: NAME,
  MMM: NAME,
  MM: "(\\d\\d)",
  M: "(\\d\\d?)",
  DD: "(\\d\\d)",
  D: "(\\d\\d?)",
};
const PARTS: Record<string, DatePart> = { Y: "year", M: "month", D: "day" };

/** A time of day, with any of seconds, fractions, AM or PM and a zone. */
export const TIME = String.raw`\d\d?:\d\d(?::\d\d(?:[.,]\d{1,9})?)?(?: ?[AP]M)?(?: ?(?:Z|UTC|[+-]\d\d(?::?\d\d)?))?`;

export const partOf = (field: string): DatePart => PARTS[field[0]];

const known = new Map<string, DateFormat>();

export function readDateFormat(format: string): DateFormat {
  let read = known.get(format);
  if (!read) known.set(format, (read = compile(format)));
  return read;
}

function compile(format: string): DateFormat {
  const refuse = (why: string): never => {
    throw new InputError(
      `The date format ${quoted(format)} ${why}. Write one like DD/MM/YYYY, YYYYMMDD or D MMM YYYY.`,
    );
  };
  if (format.length > 40) refuse("is longer than 40 characters");
  const time = /[ T]hh?:mm(:ss)?$/i.exec(format)?.[0] ?? "";
  const pieces = format
    .slice(0, format.length - time.length)
    .split(/(y+|m+|d+)/i)
    .map((piece, index) => (index % 2 ? piece.toUpperCase() : piece));
  const fields = pieces.filter((_, index) => index % 2);
  const stray = pieces.find((piece, index) => (index % 2 ? !(piece in FIELDS) : /[a-z\d]/i.test(piece)));
  if (stray) refuse(`has ${quoted(stray)}, which is none of ${Object.keys(FIELDS).join(", ")}`);
  if (fields.map(partOf).sort().join() !== "day,month,year") refuse("needs one day, one month and one year");

  const numeric = (index: number): boolean => index in pieces && FIELDS[pieces[index]] !== NAME;
  const touches = (index: number): boolean =>
    (pieces[index - 1] === "" && numeric(index - 2)) || (pieces[index + 1] === "" && numeric(index + 2));
  if (pieces.some((piece, index) => index % 2 && piece.length === 1 && touches(index))) {
    refuse("does not show where its numbers end: use DD and MM where there is no separator");
  }
  const pattern = (lenient: boolean): RegExp => {
    const parts = pieces.map((piece, index) => {
      if (index % 2 === 0) return piece.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
      return FIELDS[lenient && /^(DD|MM)$/.test(piece) && !touches(index) ? "D" : piece];
    });
    return new RegExp(`^${parts.join("")}${time || lenient ? `(?:[ T]${TIME})?` : ""}$`, "iu");
  };
  return { pieces, time, fields, strict: pattern(false), lenient: pattern(true) };
}
