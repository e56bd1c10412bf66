import { expect, test } from "vitest";
import { valueOf } from "../../../src/engine/columns/dictionary.ts";
import { findPlaceholders, withoutPlaceholders } from "../../../src/engine/prepare/placeholders.ts";
import { shown, variableOf } from "../graded/support.ts";

const times = (value: string, count: number) => Array<string>(count).fill(value);
const distinct = (count: number) => Array.from({ length: count }, (_, i) => `value ${i}`);
const falling = (count: number) =>
  distinct(count).flatMap((value, i) => times(value, Math.ceil(300 / (i + 1))));

test.each([
  ["a value far too common", [...times("a@example.org", 80), ...distinct(300)], ["a@example.org"]],
  [
    "two of them",
    [...times("1950-01-01", 80), ...times("2000-01-01", 60), ...distinct(300)],
    ["1950-01-01", "2000-01-01"],
  ],
  ["a dummy that is merely common", [...times("UNKNOWN", 200), ...falling(100)], ["UNKNOWN"]],
  ["a dummy in nearly every record", [...times("000-000-0000", 900), ...distinct(40)], ["000-000-0000"]],
  ["a zero", [...times("0", 700), ...falling(100)], ["0"]],
  ["names that fall off gradually", falling(100), []],
  ["a sex with typing errors", [...times("M", 900), ...times("F", 900), ...distinct(60)], []],
  ["a nationality that dominates", [...times("IT", 3000), ...falling(40)], []],
  ["a few categories", [...times("0", 900), ...times("1", 20)], []],
])("%s", (_, values, expected) => {
  const variable = variableOf(values, []);
  expect(findPlaceholders(variable).map(({ code }) => valueOf(variable.dictionary, code))).toEqual(expected);
});

test("a placeholder is missing in both files", () => {
  const clean = withoutPlaceholders(variableOf(["Rossi", "unknown"], ["unknown", "Verdi"]));
  expect([shown(clean, "a"), shown(clean, "b")]).toEqual([
    ["Rossi", ""],
    ["", "Verdi"],
  ]);
});
