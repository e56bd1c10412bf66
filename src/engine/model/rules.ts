import { bitOf, type Condition, formatCondition, MAX_CONDITIONS } from "../compare/condition.ts";
import { InputError } from "../errors.ts";
import { counted } from "../words.ts";

/** A pair satisfies a rule when it meets all the conditions of one of its sub-rules. */
export type Rule = Condition[][];

/** The distinct conditions, which are the bits of the rule's patterns. */
export function conditionsOf(rule: Rule): Condition[] {
  const distinct = new Map(rule.flat().map((condition) => [formatCondition(condition), condition]));
  if (distinct.size <= MAX_CONDITIONS) return [...distinct.values()];
  throw new InputError(`The rule has ${distinct.size} different conditions. Use at most ${MAX_CONDITIONS}.`);
}

/** The given weights, or n down to 1 for n sub-rules. */
export function ruleWeights(rule: Rule, weights?: readonly number[]): number[] {
  if (!weights) return rule.map((_, index) => rule.length - index);
  if (weights.length === rule.length && weights.every((weight) => weight > 0 && weight <= 1e15))
    return [...weights];
  throw new InputError(
    `The rule has ${counted(rule.length, "sub-rule")}. Give one positive weight for each.`,
  );
}

/** Gives a pattern the weight of the best sub-rule that it satisfies, or 0. */
export function weigherOf(rule: Rule, weights: readonly number[]): (pattern: number) => number {
  const texts = conditionsOf(rule).map(formatCondition);
  const needs = rule.map((subRule) => subRule.map((condition) => texts.indexOf(formatCondition(condition))));
  return (pattern) =>
    weights.reduce(
      (best, weight, i) =>
        weight > best && needs[i].every((bit) => bitOf(pattern, bit, texts.length)) ? weight : best,
      0,
    );
}
