import { valuesOf } from "../../columns/dictionary.ts";
import { type Comparison, TOLERANCE } from "../comparison.ts";

/** A decimal number with a point or a comma, or else NaN. */
export function readNumber(text: string): number {
  const number = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i.test(text)
    ? Number(text.replace(",", "."))
    : NaN;
  return Number.isFinite(number) ? number : NaN;
}

function ratio(x: number, y: number): number {
  if (x === y) return 1;
  const quotient = Math.abs(x) < Math.abs(y) ? x / y : y / x;
  return quotient > 0 ? quotient : 0;
}

export const numericComparison: Comparison = {
  name: "NumericComparison",
  setting: "threshold",
  similarity: (a, b) => ratio(readNumber(a), readNumber(b)),
  matcher(dictionary, threshold) {
    const numbers = Float64Array.from(valuesOf(dictionary), readNumber);
    return { agrees: (x, y) => ratio(numbers[x], numbers[y]) >= threshold - TOLERANCE };
  },
};
