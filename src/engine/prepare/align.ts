import { type Association, columnsIn, type Origin, type Side } from "../columns/association.ts";
import { type Column, convertColumn, type Dataset } from "../columns/dataset.ts";
import { valuesOf } from "../columns/dictionary.ts";
import { Linkage } from "../columns/linkage.ts";
import { sampleValues } from "../columns/sample.ts";
import { withNamesWhole } from "../columns/split-names.ts";
import { distinctNames } from "../words.ts";
import { areDates, centuryReader, looseDates } from "./loose-dates.ts";

/** One variable of two files, under the name of a column that holds it as it is. */
interface AlignedVariable extends Record<Side, Column> {
  name: string;
  association: Association;
}

/** The variables of a linkage, each named for its plain column in A, or else in B. */
export function alignedVariables(linkage: Linkage): AlignedVariable[] {
  return withNamesWhole(linkage.associations)
    .filter(({ leftOut }) => leftOut === undefined)
    .map((association) => {
      const name =
        [association.a, association.b].find((origin) => typeof origin === "string") ?? association.name;
      const [a, b] = (["a", "b"] as const).map((side) => ({
        ...linkage.column(side, association.name),
        name,
      }));
      return { name, a, b, association };
    });
}

/** An age is no birth date, and a part of a name is a guess: such conversions serve only to compare. */
const isFaithful = (origin: Origin): boolean =>
  typeof origin === "string" || ["date", "text", "recoded"].includes(origin.as);

/** The two data sets with each pair of columns under one name and in one coding, but for the columns in `apart`. */
export function withPairedColumnsAlike(linkage: Linkage, apart: readonly string[]): Dataset[] {
  const variables = alignedVariables(linkage).filter(
    ({ association: { a, b } }) =>
      JSON.stringify(a) !== JSON.stringify(b) &&
      [a, b].every((origin) => isFaithful(origin) && !columnsIn(origin).some((name) => apart.includes(name))),
  );
  return (["a", "b"] as const).map((side) => {
    const { keys, columns } = linkage[side];
    const holder = (name: string): AlignedVariable | undefined =>
      variables.find(({ association }) => columnsIn(association[side]).includes(name));
    const held = [...new Set(columns.map((column) => holder(column.name)?.[side] ?? column))];
    const names = distinctNames(held.map(({ name }) => name));
    return { keys, columns: held.map((column, i) => ({ ...column, name: names[i] })) };
  });
}

const DAY_OR_MONTH_FIRST = /^\d\d?[/.-]\d\d?[/.-]\d/;

/**
 * The columns that several files have for one variable. Dates that may have the day or the month first are written
 * with the year first, since only each file's own values show which it is.
 */
export function withDatesAlike(columns: readonly Column[]): readonly Column[] {
  const samples = columns.map(({ name, codes, dictionary }) =>
    sampleValues({ name, a: codes, b: codes, size: dictionary.size, dictionary }, "a").filter(Boolean),
  );
  if (!samples.flat().some((value) => DAY_OR_MONTH_FIRST.test(value)) || !areDates(samples)) return columns;
  return columns.map((column) => {
    const values = valuesOf(column.dictionary);
    const read = looseDates(values, centuryReader(values));
    const written = (value: string): string =>
      read(value)
        ?.replaceAll("x", "0")
        .replace(/(....)(..)/, "$1-$2-") ?? value;
    return convertColumn(column, column.name, written);
  });
}
