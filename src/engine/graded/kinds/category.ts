import { lengthOf, lettersOf } from "../../compare/letters.ts";
import { slipAt } from "./edits.ts";
import type { Kind } from "./kind.ts";

export const category: Kind = {
  name: "category",
  about: "One of a few values, such as sex",
  form: "letters",
  levels: [
    ["exact", 0.92],
    ["one edit", 0.02],
    ["different", 0.06],
  ],
  mostDisagreement: 0.25,
  looserKeys: () => [],
  grader(dictionary) {
    const letters = lettersOf(dictionary);
    return (x, y) => (lengthOf(letters, x) + lengthOf(letters, y) > 4 && slipAt(letters, x, y) >= 0 ? 1 : 2);
  },
};
