import type { Variable } from "../../columns/linkage.ts";
import { sampleValues } from "../../columns/sample.ts";
import { detectDateFormats } from "../../prepare/dates.ts";
import { isAmount } from "../../prepare/spellings.ts";
import { KIND } from "../constants.ts";
import type { KindName } from "./kinds.ts";

/** A variable's kind, from its values alone. */
export function detectKind(variable: Variable): KindName {
  const sides = [sampleValues(variable, "a"), sampleValues(variable, "b")];
  if (sides.every((values) => detectDateFormats(values).length > 0)) return "date";
  const values = sides.flat();
  const share = (test: (value: string) => boolean): number => values.filter(test).length / values.length;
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
    return (whole && ((even && usual > 2) || usual >= KIND.longNumber)) ||
      share((value) => /^0\d/.test(value) && usual >= KIND.longNumber) > KIND.mostly
      ? "code"
      : "amount";
  }
  if (equal > KIND.category || usual === 1) return "category";
  const wordy = share((value) => /\s/.test(value) && /\p{L}{3}/u.test(value));
  const unspaced = share((value) => /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.test(value));
  if (
    (wordy > KIND.spaced && usual > KIND.textLength) ||
    usual > KIND.longText ||
    (unspaced > KIND.mostly && usual > KIND.unspacedText)
  )
    return "text";
  return share((value) => /\d/.test(value)) > KIND.mostly ? "code" : "name";
}
