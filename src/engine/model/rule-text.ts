import { checkCondition, type Condition, formatCondition } from "../compare/condition.ts";
import { readNumber } from "../compare/functions/numeric.ts";
import { findComparison } from "../compare/registry.ts";
import { InputError } from "../errors.ts";
import { quoted } from "../words.ts";
import { conditionsOf, type Rule } from "./rules.ts";

const EXAMPLE = "Equality[CITY] And JaroWinkler[ADDRESS]>=0.9 Or Equality[CODE]";
const LONGEST_RULE = 20_000;

/** Reads a rule as guide section 10.3 writes it. `]]` stands for a `]` in a variable's name. */
export function parseRule(text: string, variables: readonly string[]): Rule {
  if (text.length > LONGEST_RULE)
    throw new InputError(`The rule is over ${LONGEST_RULE} characters long. Shorten it.`);
  const condition = /\s*(\w+)\s*\[((?:[^\]]|\]\])*)\]\s*(?:(>=|<=|[=<>≥≤])\s*([-+.,\d]+(?:e-?\d+)?))?\s*/iy;
  const joiner = /(and|or)\b/iy;
  const unreadable = (from: number, expected: string): InputError => {
    const place = text.slice(from).trim() === "" ? "at its end" : `at ${quoted(text.slice(from).trim())}`;
    return new InputError(`The rule needs ${expected} ${place}. Write it like this: ${EXAMPLE}`);
  };
  const rule: Rule = [[]];
  for (let at = 0; ; at = joiner.lastIndex) {
    condition.lastIndex = at;
    const found = condition.exec(text);
    if (!found) throw unreadable(at, "a condition");
    rule[rule.length - 1].push(readCondition(found, variables));
    if (condition.lastIndex === text.length) break;
    joiner.lastIndex = condition.lastIndex;
    const word = joiner.exec(text);
    if (!word) throw unreadable(condition.lastIndex, "And or Or");
    if (word[1].toLowerCase() === "or") rule.push([]);
  }
  conditionsOf(rule);
  return rule;
}

function readCondition(
  [, name, variable, sign, number]: RegExpExecArray,
  variables: readonly string[],
): Condition {
  const { name: metric, setting } = findComparison(name);
  const signs = { none: [undefined, ">=", "≥", "="], threshold: [">=", "≥"], window: ["<=", "≤", "="] }[
    setting
  ];
  const threshold = sign === undefined ? 1 : readNumber(number);
  if (!signs.includes(sign) || (setting === "none" && threshold !== 1)) {
    const example = formatCondition({ metric, variable, threshold: setting === "window" ? 2 : 0.9 });
    throw new InputError(
      `${metric} takes ${setting === "none" ? "no threshold" : `a ${setting}`}. Write: ${example}`,
    );
  }
  return checkCondition({ variable: variable.replaceAll("]]", "]").trim(), metric, threshold }, variables);
}

export const formatRule = (rule: Rule): string =>
  rule.map((subRule) => subRule.map(formatCondition).join(" And ")).join(" Or ");
