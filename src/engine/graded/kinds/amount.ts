import { valuesOf } from "../../columns/dictionary.ts";
import { lettersOf } from "../../compare/letters.ts";
import { slipAt } from "./edits.ts";
import type { Kind } from "./kind.ts";

export const amount: Kind = {
  name: "amount",
  about: "A quantity, where close values count",
  form: "number",
  levels: [
    ["exact", 0.8],
    ["within 1%", 0.03],
    ["within 5%", 0.03],
    ["one edit", 0.05],
    ["within 25%", 0.03],
    ["different", 0.06],
  ],
  mostDisagreement: 0.25,
  looserKeys: () => [],
  grader(dictionary) {
    const letters = lettersOf(dictionary);
    const numbers = Float64Array.from(valuesOf(dictionary), Number);
    return (x, y) => {
      const apart = Math.abs(numbers[x] - numbers[y]) / Math.max(Math.abs(numbers[x]), Math.abs(numbers[y]));
      if (apart <= 0.05) return apart <= 0.01 ? 1 : 2;
      return slipAt(letters, x, y) >= 0 ? 3 : apart <= 0.25 ? 4 : 5;
    };
  },
};
