// A whole name that was split stays among the variables, before its parts. The model compares the parts, and people and
// result files are shown the whole.

import { type Association, isNamePart, labelOf } from "./association.ts";

/** Why the whole is not compared. */
export const WAS_SPLIT = "split into its parts";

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
