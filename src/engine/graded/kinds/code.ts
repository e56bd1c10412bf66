import { MyersDistance } from "../../compare/edit-distance.ts";
import { lengthOf, lettersOf } from "../../compare/letters.ts";
import { slipAt } from "./edits.ts";
import { firstHalf, type Kind } from "./kind.ts";

export const code: Kind = {
  name: "code",
  about: "A postcode or an identifier",
  form: "letters",
  levels: [
    ["exact", 0.85],
    ["one edit", 0.08],
    ["two edits", 0.02],
    ["different", 0.05],
  ],
  mostDisagreement: 0.25,
  looserKeys: firstHalf,
  grader(dictionary) {
    const letters = lettersOf(dictionary);
    const distance = new MyersDistance(letters);
    return (x, y) => {
      if (slipAt(letters, x, y) >= 0) return 1;
      return lengthOf(letters, x) + lengthOf(letters, y) >= 10 && distance.between(x, y) === 2 ? 2 : 3;
    };
  },
};
