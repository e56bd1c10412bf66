import { sampleValues } from "../../columns/sample.ts";
import type { Variable } from "../../columns/variable.ts";
import { asTyped, isInitials, itemsOf } from "../../prepare/cells.ts";
import { areDates } from "../../prepare/loose-dates.ts";
import { isAmount } from "../../prepare/spellings.ts";
import { KIND } from "../constants.ts";
import type { KindName } from "./kinds.ts";
import { shareOf } from "./role-column.ts";

/** The values in a cell as they were typed. A text is one value, whatever marks it holds. */
const valuesIn = (cell: string): string[] =>
  /\p{L}[\s,]+\p{L}|\p{sc=Han}/u.test(cell)
    ? [cell]
    : itemsOf(cell)
        .map((item) => (/e/i.test(item) ? asTyped(item) : item))
        .filter(Boolean);

/** Whether a file writes its numbers to one length with zeros before them, which nobody does with amounts. */
function isPadded(values: readonly string[]): boolean {
  const padded = values.filter((value) => /^0\d{2,}$/.test(value));
  return (
    padded.length > KIND.padded * values.length &&
    values.filter(({ length }) => length === padded[0].length).length > KIND.evenLength * values.length
  );
}

/** A variable's kind, from its values alone. */
export function detectKind(variable: Variable): KindName {
  const cells = [sampleValues(variable, "a"), sampleValues(variable, "b")];
  if (areDates(cells)) return "date";
  const sides = cells.map((sample) => sample.flatMap(valuesIn));
  // Where no number has a fraction, the ".0" is a spreadsheet's.
  const typed = sides.flat().map(asTyped);
  const values = typed.some((value) => /^\d+[.,]\d+$/.test(value)) ? sides.flat() : typed;
  const share = (test: (value: string) => boolean): number => shareOf(values, test);
  const lengths = values.map((value) => value.length).sort((x, y) => x - y);
  const usual = lengths[lengths.length >> 1];
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const equal =
    [...counts.values()].reduce((sum, count) => sum + count * (count - 2), 0) / values.length ** 2;
  if (
    share((value) => /^\+?[\d ()./-]{9,20}$/.test(value)) > KIND.most &&
    share((value) => /^(\+|00)[1-9]/.test(value)) > KIND.dialled
  )
    return "phone";
  if (share(isAmount) > KIND.most) {
    const inDegrees = share((value) => /^-?(1[0-7]\d|\d\d?)([.,]\d+)?$/.test(value)) > KIND.inDegrees;
    if (
      inDegrees &&
      share((value) => /[.,]\d{4}/.test(value)) > KIND.fineDegrees * share((value) => /[1-9]/.test(value))
    )
      return "coordinate";
    const whole = share((value) => /^\d+$/.test(value)) > KIND.most;
    const even = share((value) => value.length === usual) > KIND.evenLength;
    return sides.some(isPadded) ||
      (whole && ((even && usual > 2) || usual >= KIND.longNumber)) ||
      share((value) => /^0\d/.test(value) && usual >= KIND.longNumber) > KIND.mostly
      ? "code"
      : "amount";
  }
  if (
    sides.filter((side) => side.filter(isInitials).length > KIND.most * side.length).length === 1 &&
    equal <= KIND.category
  )
    return "name";
  if (equal > KIND.category || usual === 1) return "category";
  const wordy = share((value) => /\s/.test(value) && /\p{L}{3}/u.test(value));
  const unspaced = share((value) => /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.test(value));
  // An initial and a surname are two words, however short.
  if (
    (wordy > KIND.spaced && usual > KIND.textLength) ||
    share((value) => /^\p{L}[. ]+\p{L}{2,}$/u.test(value)) > KIND.mostly ||
    usual > KIND.longText ||
    (unspaced > KIND.mostly && usual > KIND.unspacedText)
  )
    return "text";
  return share((value) => /\d/.test(value)) > KIND.mostly ? "code" : "name";
}
