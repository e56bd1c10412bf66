import { sharedFloats } from "../columns/arrays.ts";
import { type Dictionary, valuesOf } from "../columns/dictionary.ts";
import type { Form } from "./forms.ts";
import { dateNumber } from "./loose-dates.ts";

const DAY = 86_400_000;

function dayNumber(date: number): number {
  const [year, month, day] = [Math.floor(date / 10_000), Math.floor(date / 100) % 100, date % 100];
  return month >= 1 && month <= 12 && day <= 31 ? Date.UTC(year, month - 1, day) / DAY : NaN;
}

const known = new WeakMap<Dictionary, Float64Array>();

/** Each value of a variable in standard form as a number; a date as days since 1970, to the middle of its year or month if it is partial. NaN if it is neither. */
export function quantitiesOf(dictionary: Dictionary, form: Form): Float64Array {
  let quantities = known.get(dictionary);
  if (quantities) return quantities;
  known.set(dictionary, (quantities = sharedFloats(dictionary.size)));
  for (const [code, value] of valuesOf(dictionary).entries()) {
    quantities[code] =
      form === "date"
        ? dayNumber(/^[\dx]+$/.test(value) ? dateNumber(value) : NaN)
        : /^-?[\d.]+$/.test(value)
          ? Number(value)
          : NaN;
  }
  return quantities;
}
