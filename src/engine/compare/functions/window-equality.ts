import { valuesOf } from "../../columns/dictionary.ts";
import type { Comparison } from "../comparison.ts";

const isInteger = (text: string): boolean => /^[+-]?\d+$/.test(text);

function within(a: string, b: string, window: number): boolean {
  if (!isInteger(a) || !isInteger(b)) return false;
  const difference = BigInt(a) - BigInt(b);
  return difference <= window && -difference <= window;
}

export const windowEquality: Comparison = {
  name: "WindowEquality",
  setting: "window",
  similarity: (a, b, window) => Number(within(a, b, window)),
  matcher(dictionary, window) {
    const numbers = Float64Array.from(valuesOf(dictionary), (value) =>
      isInteger(value) ? Number(value) : NaN,
    );
    if (numbers.some((number) => Math.abs(number) > 2 ** 52)) return undefined;
    return { agrees: (x, y) => Math.abs(numbers[x] - numbers[y]) <= window };
  },
};
