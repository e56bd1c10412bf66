import * as z from "zod";
import { choose, chooseName } from "../../engine/choose.ts";
import { columnsIn, labelOf, type Side } from "../../engine/columns/association.ts";
import { cleanValue, type Column } from "../../engine/columns/dataset.ts";
import type { Linkage } from "../../engine/columns/linkage.ts";
import { at, InputError } from "../../engine/errors.ts";
import { printable, quoted } from "../../engine/words.ts";
import { KEY_NAMES } from "../../io/read/collect.ts";
import { columnNames, sidesOf } from "../data/linkage.ts";
import { Recipe } from "../project/recipe.ts";

// What preprocessing works on: A, B or both, and a column or common variable of theirs.

/** Absent means both. */
export const datasetSchema = z.enum(["a", "b", "both"]).optional();
export type Target = z.infer<typeof datasetSchema>;

export function sidesFor(linkage: Linkage, target: Target = "both"): Side[] {
  if (target === "b" && linkage.deduplicate)
    throw new InputError("A deduplication has no data set B. Choose A.");
  return target === "both" ? sidesOf(linkage.deduplicate) : [target];
}

/** The names that can be chosen: for one data set its columns, for both the common variables and columns. */
function namesFor(linkage: Linkage, target: Target = "both"): string[] {
  if (target !== "both") return columnNames(linkage[target]);
  const inBoth = columnNames(linkage.a).filter((name) => columnNames(linkage.b).includes(name));
  return [...new Set([...linkage.associations.map(({ name }) => name), ...inBoth])];
}

export function chooseInput(linkage: Linkage, target: Target, given: string): string {
  const choice = (): string => chooseName("variable", given, namesFor(linkage, target));
  return at(`In ${describeSides(sidesFor(linkage, target))}`, choice);
}

export function inputOf(linkage: Linkage, target: Target, side: Side, name: string): Column {
  const common = target !== side && linkage.associations.find((variable) => variable.name === name);
  return common ? linkage.column(side, name) : choose("column", name, linkage[side].columns);
}

/** The markers that stand for a missing value in all these columns of one data set. */
export function missingAmong({ data }: Recipe, side: Side, columns: readonly Column[]): string[] {
  const own = data.variables.filter((variable) =>
    columns.some(({ name }) => [labelOf(variable[side]), ...columnsIn(variable[side])].includes(name)),
  );
  return data.missing.filter((marker) => !own.some(({ notMissing }) => notMissing?.[side]?.includes(marker)));
}

const LONGEST_NAME = 100;

export const sameName = (x: string, y: string): boolean => x.toLowerCase() === y.toLowerCase();

/** The name of a new variable, cleaned as a header is, or a refusal. */
export function checkNewName(given: string, taken: readonly string[]): string {
  const name = cleanValue(given);
  if (name === "" || name.length > LONGEST_NAME || printable(name) !== name) {
    throw new InputError(`The new variable needs a name of 1 to ${LONGEST_NAME} printable characters.`);
  }
  const clash = [...KEY_NAMES, ...taken].find((other) => sameName(other, name));
  if (clash) throw new InputError(`The name ${quoted(clash)} is taken. Give the new variable another.`);
  return name;
}

/** `stem`, or failing that `stem2`, `stem3`, and so on. */
export function freeName(stem: string, taken: readonly string[]): string {
  const short = printable(stem).slice(-(LONGEST_NAME - 5));
  let name = short;
  for (let n = 2; taken.some((other) => sameName(other, name)); n++) name = `${short}${n}`;
  return name;
}

/** "A", "B" or "A and B". */
export const describeSides = (sides: readonly Side[]): string =>
  sides.map((side) => side.toUpperCase()).join(" and ");
