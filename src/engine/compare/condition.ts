import { chooseName } from "../choose.ts";
import type { Linkage } from "../columns/linkage.ts";
import type { Variable } from "../columns/variable.ts";
import { InputError } from "../errors.ts";
import { findComparison } from "./registry.ts";

/** A yes-or-no comparison of one variable. For WindowEquality, `threshold` is the window. */
export interface Condition {
  variable: string;
  metric: string;
  threshold: number;
}

/** A pattern has one bit for each condition; the first condition has the highest. */
export const MAX_CONDITIONS = 30;

export const bitOf = (pattern: number, index: number, count: number): number =>
  (pattern >> (count - 1 - index)) & 1;

export const bitsOf = (pattern: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => bitOf(pattern, index, count));

export const patternOf = (bits: readonly number[]): number =>
  bits.reduce((pattern, bit) => 2 * pattern + bit, 0);

/** A condition with its variable's values, ready to cross to another thread. */
export interface BoundCondition extends Condition {
  values: Variable;
}

export function bind(linkage: Linkage, conditions: readonly Condition[]): BoundCondition[] {
  return conditions.map((condition) => ({ ...condition, values: linkage.variable(condition.variable) }));
}

/** The condition with its metric and variable in their exact spelling. Throws if anything in it is wrong. */
export function checkCondition(condition: Condition, variables: readonly string[]): Condition {
  const { name: metric, setting } = findComparison(condition.metric);
  const variable = chooseName("variable", condition.variable, variables);
  const { threshold } = condition;
  if (setting === "window" && !(Number.isSafeInteger(threshold) && threshold >= 0)) {
    throw new InputError(
      `The window of ${metric}[${variable}] is ${threshold}. Give a whole number, 0 or more.`,
    );
  }
  if (setting !== "window" && !(threshold >= 0 && threshold <= 1)) {
    throw new InputError(
      `The threshold of ${metric}[${variable}] is ${threshold}. Give a number from 0 to 1.`,
    );
  }
  return { variable, metric, threshold: setting === "none" ? 1 : threshold };
}

/** As the guide writes it: `JaroWinkler[ADDRESS]>=0.9`. */
export function formatCondition({ variable, metric, threshold }: Condition): string {
  const { setting } = findComparison(metric);
  const bound = setting === "none" ? "" : `${setting === "window" ? "<=" : ">="}${threshold}`;
  return `${metric}[${variable.replaceAll("]", "]]")}]${bound}`;
}
