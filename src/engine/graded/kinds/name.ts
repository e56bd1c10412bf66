import { MyersDistance } from "../../compare/edit-distance.ts";
import { BitJaro } from "../../compare/jaro-score.ts";
import { lengthOf, lettersOf } from "../../compare/letters.ts";
import { sharedEnd, slipAt } from "./edits.ts";
import { firstHalf, type Kind } from "./kind.ts";
import { soundAlike, soundsOf } from "./sounds.ts";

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
    ["somewhat similar", 0.015],
    ["slightly similar", 0.01],
    ["different", 0.035],
  ],
  mostDisagreement: 0.25,
  looserKeys: firstHalf,
  grader(dictionary) {
    const letters = lettersOf(dictionary);
    const jaro = new BitJaro(letters);
    const sounds = soundsOf(dictionary);
    const distance = new MyersDistance(letters);
    return (x, y) => {
      if (slipAt(letters, x, y) >= 0 && lengthOf(letters, x) + lengthOf(letters, y) > 4) return 2;
      const similarity = jaro.jaroWinkler(x, y);
      if (similarity >= 0.9) return 3;
      if (sharedEnd(letters, x, y, "start") > 0 || sharedEnd(letters, x, y, "end") > 2) return 4;
      if (similarity >= 0.82) return 5;
      const heard = soundAlike(sounds[x], sounds[y]);
      if (similarity < 0.6) return heard ? 6 : 8;
      const longer = Math.max(lengthOf(letters, x), lengthOf(letters, y));
      const edits = distance.between(x, y);
      if (edits <= 2 && longer >= 5) return 5;
      return similarity >= 0.72 || 2 * edits <= longer || heard ? 6 : 7;
    };
  },
};
