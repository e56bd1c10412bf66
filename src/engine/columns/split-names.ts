// A whole name that was split stays among the variables, before its parts. The model compares the parts, and people and
// result files are shown the whole.

import { choose } from "../choose.ts";
import { distinctNames } from "../words.ts";
import {
  type Association,
  columnsIn,
  isNamePart,
  labelOf,
  type NamePart,
  type Origin,
  type Side,
} from "./association.ts";
import type { Linkage } from "./linkage.ts";

/** Why the whole is not compared. */
export const WAS_SPLIT = "split into its parts";

export interface NameSplit {
  variable: string;
  parts: NamePart[];
  surnameFirst: Record<Side, boolean>;
}

/** The variables of a linkage, with the parts of one after it. */
export function withParts({ associations, a, b }: Linkage, split: NameSplit | undefined): Association[] {
  if (!split) return [...associations];
  const taken = new Set([...associations, ...a.columns, ...b.columns].map(({ name }) => name));
  const names = distinctNames([...taken, ...split.parts]).slice(taken.size);
  const whole = choose("variable", split.variable, associations);
  const parts = split.parts.map((part, k): Association => {
    const originIn = (side: Side): Origin => ({
      as: "name",
      columns: columnsIn(whole[side]),
      part,
      surnameFirst: split.surnameFirst[side],
    });
    return { ...whole, name: names[k], a: originIn("a"), b: originIn("b") };
  });
  return associations.flatMap((one) => (one === whole ? [{ ...whole, leftOut: WAS_SPLIT }, ...parts] : one));
}

/** The whole name of which this variable is a part; or else the variable itself. */
export function wholeOf(variable: Association, variables: readonly Association[]): Association {
  const isWhole = ({ a, b }: Association): boolean => a === labelOf(variable.a) && b === labelOf(variable.b);
  return (isNamePart(variable.a) ? variables.find(isWhole) : undefined) ?? variable;
}

/** The variables as they would be if no name were split. */
export const withNamesWhole = (variables: readonly Association[]): Association[] =>
  variables
    .filter((variable) => wholeOf(variable, variables) === variable)
    .map((variable) => (variable.leftOut === WAS_SPLIT ? { ...variable, leftOut: undefined } : variable));
