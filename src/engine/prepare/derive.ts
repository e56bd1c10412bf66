import { choose } from "../choose.ts";
import { type Derivation, labelOf, type Origin } from "../columns/association.ts";
import { type Column, convertColumn, type Dataset } from "../columns/dataset.ts";
import { valuesOf } from "../columns/dictionary.ts";
import { memo } from "../memo.ts";
import { asTyped } from "./cells.ts";
import { withoutZeros } from "./folding.ts";
import { dateNumber, looseDates, serialDate } from "./loose-dates.ts";
import { monthNamed } from "./months.ts";
import { combineColumns } from "./merge.ts";
import { splitNames } from "./name-parts.ts";
import { splitLike } from "./split.ts";

/** The date that three cells make, as YYYY-MM-DD with zeros for what is not known. */
export function joinDate([year, month, day]: readonly string[]): string {
  const part = (text: string, width: number): string => {
    const digits = withoutZeros(asTyped(text));
    // 88 and 99 are the usual codes for a part that is not known.
    const known = /^\d+$/.test(digits) && digits.length <= width && !/^(88|99|9999)$/.test(digits);
    return (known && (width < 4 || digits.length === 4) ? digits : "").padStart(width, "0");
  };
  const date = `${part(year, 4)}-${part(String(monthNamed(month) || month), 2)}-${part(day, 2)}`;
  return /[1-9]/.test(date) ? date : "";
}

/** The text, or the list of values, that several cells make. */
export const joinCells = (cells: readonly string[], as: "text" | "list"): string =>
  cells.filter(Boolean).join(as === "list" ? "; " : " ");

/** The completed years between two dates, given as by `dateNumber`, or nothing. */
export function ageOn(on: number, born: number): string {
  const age = Math.floor((on - born) / 10_000);
  return age >= 0 ? String(age) : "";
}

export const shiftedBy =
  (by: number) =>
  (value: string): string =>
    /^\d+$/.test(asTyped(value)) && Number(asTyped(value)) + by >= 0
      ? String(Number(asTyped(value)) + by)
      : "";

function ages(dates: Column, on: string): Column {
  const values = valuesOf(dates.dictionary);
  const read = looseDates(values, centuryBefore(parseInt(on, 10)));
  const day = Number(on.replaceAll("-", ""));
  return convertColumn(dates, dates.name, (value) => ageOn(day, dateNumber(read(value))));
}

/** Nobody is born after the day of their age. */
const centuryBefore =
  (latest: number) =>
  (year: number): number =>
    latest - ((latest - year) % 100);

function derive(derivation: Derivation, own: Dataset, other: Dataset, missing: readonly string[]): Column {
  const inputs = derivation.columns.map((name) => choose("column", name, own.columns));
  const combined = (combine: (cells: string[]) => string): Column => combineColumns(inputs, missing, combine);
  switch (derivation.as) {
    case "date":
      return combined(
        inputs.length > 1
          ? joinDate
          : ([serial]) => serialDate(serial)?.replace(/(....)(..)/, "$1-$2-") ?? serial,
      );
    case "text":
    case "list":
      return combined((cells) => joinCells(cells, derivation.as));
    case "part": {
      const like = derivation.like.map((name) => choose("column", name, other.columns));
      return splitLike(inputs[0], like, missing)[derivation.like.indexOf(derivation.part)];
    }
    case "name":
      return splitNames(inputs[0], derivation.surnameFirst, missing)[derivation.part];
    case "age":
      return ages(combined(inputs.length > 1 ? joinDate : ([date]) => date), derivation.on);
    case "shifted":
      return convertColumn(inputs[0], "", shiftedBy(derivation.by));
    case "recoded": {
      const codes = new Map(derivation.codes);
      return convertColumn(inputs[0], "", (value) => codes.get(value) ?? "");
    }
  }
}

const derivedFrom = memo<Dataset, Map<string, Column>>(() => new Map());

/** The column that holds a variable in the data set `own`. A derived one is made once. */
export function columnFrom(origin: Origin, own: Dataset, other: Dataset, missing: readonly string[]): Column {
  if (typeof origin === "string") return choose("column", origin, own.columns);
  const key = JSON.stringify([origin, missing]);
  const known = derivedFrom(own);
  const column = known.get(key) ?? { ...derive(origin, own, other, missing), name: labelOf(origin) };
  known.set(key, column);
  return column;
}
