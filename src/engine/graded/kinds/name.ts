import { BitJaro } from "../../compare/jaro-score.ts";
import { lengthOf, lettersOf } from "../../compare/letters.ts";
import { sharedEnd, slipAt } from "./edits.ts";
import type { Kind } from "./kind.ts";

export const name: Kind = {
  name: "name",
  about: "A personal name, or another single word",
  form: "letters",
  levels: [
    ["exact", 0.75],
    ["swapped", 0.01],
    ["one edit", 0.1],
    ["very similar", 0.04],
    ["initial or part", 0.015],
    ["similar", 0.025],
    ["somewhat similar", 0.02],
    ["different", 0.04],
  ],
  grader(dictionary) {
    const letters = lettersOf(dictionary);
    const jaro = new BitJaro(letters);
    return (x, y) => {
      if (slipAt(letters, x, y) >= 0 && lengthOf(letters, x) + lengthOf(letters, y) > 4) return 2;
      const similarity = jaro.jaroWinkler(x, y);
      if (similarity >= 0.9) return 3;
      if (sharedEnd(letters, x, y, "start") > 0 || sharedEnd(letters, x, y, "end") > 2) return 4;
      return similarity >= 0.82 ? 5 : similarity >= 0.72 ? 6 : 7;
    };
  },
};
