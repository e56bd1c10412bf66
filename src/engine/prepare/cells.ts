// What people and spreadsheets do to a cell: put several values in it, or take its code for a number.

const SCIENTIFIC = /^([1-9])(?:[.,](\d+))?E\+(\d\d?)$/i;

/** The digits of a number such as 1.234E+03; none if it is rounded; undefined if it is not written so. */
function digitsOfScientific(value: string): string | undefined {
  const [, first, rest = "", exponent] = SCIENTIFIC.exec(value) ?? [];
  if (first === undefined) return undefined;
  const digits = Number(exponent);
  // R writes a round number so, such as 2e+05, and loses nothing.
  const exact = rest.length >= digits || (rest.length < 2 && digits < 8);
  return exact ? first + rest.slice(0, digits).padEnd(digits, "0") : "";
}

/** Whether a spreadsheet has rounded a code to something like 1.23E+11, which many codes share. */
export const hasLostDigits = (value: string): boolean => digitsOfScientific(value) === "";

/** A code as it was before it was taken for a number: 1234 for 1234.0, and nothing for 1.23E+11. */
export const asTyped = (value: string): string =>
  digitsOfScientific(value) ?? value.replace(/^(\+?\d+)[.,]00?$/, "$1");

/** The characters that make `itemsOf` or `asTyped` do something. */
export const LIST_MARKS = ";|\n";
export const CODE_MARKS = `${LIST_MARKS},/.+`;

/** One initial, or a few with dots: R, R.J. */
export const isInitials = (value: string): boolean =>
  /^(\p{L}\.[ -]?){0,3}\p{L}\.?$/u.test(value) && !/\p{Lo}/u.test(value);

const isContact = (item: string): boolean => item.includes("@") || /(\d\D*){7}/.test(item);

/** The values in a cell. A comma or slash may lie inside a value, so it parts only phone numbers and e-mail addresses. */
export function itemsOf(cell: string): string[] {
  return cell
    .split(/[;|\n]/)
    .flatMap((part) => {
      const items = part.split(/[,/]/);
      return items.every(isContact) ? items : part;
    })
    .map((item) => item.trim())
    .filter(Boolean);
}

/** Reads each value in a cell, and gives the distinct results in order, between spaces. */
export const eachItem =
  (read: (item: string) => string) =>
  (cell: string): string =>
    /[;|\n,/]/.test(cell) ? [...new Set(itemsOf(cell).map(read))].sort().join(" ").trim() : read(cell);
