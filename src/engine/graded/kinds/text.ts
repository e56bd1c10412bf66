import { MyersDistance } from "../../compare/edit-distance.ts";
import { lengthOf, lettersOf } from "../../compare/letters.ts";
import { slipAt } from "./edits.ts";
import { firstHalf, type Kind } from "./kind.ts";
import { WordOverlap } from "./word-overlap.ts";

/** Longer texts are compared by their words alone. */
const LONGEST_SPELT = 64;
const CONFLICT = 0.2;

export const text: Kind = {
  name: "text",
  about: "Several words, such as an address or a firm's name",
  form: "words",
  levels: [
    ["exact", 0.65],
    ["swapped", 0.01],
    ["one edit", 0.11],
    ["one digit", 0.02],
    ["very similar", 0.07],
    ["similar", 0.05],
    ["somewhat similar", 0.03],
    ["slightly similar", 0.02],
    ["some words differ", 0.02],
    ["different", 0.03],
  ],
  disagreeing: 2,
  mostDisagreement: 0.25,
  // Related records often have similar texts: a brand's products, a street's addresses.
  aboveChance: [8, 8, 8, 8, 8, Infinity, Infinity, Infinity, Infinity, Infinity],
  looserKeys: (length) => [{ keyword: true }, ...firstHalf(length)],
  grader(dictionary) {
    const letters = lettersOf(dictionary);
    const distance = new MyersDistance(letters);
    const overlap = new WordOverlap(dictionary);
    const { bytes, offsets } = dictionary;
    const isDigit = (code: number, at: number): boolean =>
      offsets[code] + at < offsets[code + 1] &&
      bytes[offsets[code] + at] >= 48 &&
      bytes[offsets[code] + at] < 58;
    return (x, y) => {
      const slip = slipAt(letters, x, y);
      if (slip >= 0) return isDigit(x, slip) || isDigit(y, slip) ? 3 : 2;
      const longer = Math.max(lengthOf(letters, x), lengthOf(letters, y));
      // Unrelated texts have a third of their letters in place by chance, so spelling is scaled to match words.
      const spelt = longer > LONGEST_SPELT ? 0 : 1 - (1.5 * distance.between(x, y)) / longer;
      const similarity = Math.max(spelt, overlap.between(x, y));
      if (similarity < 0.4) return 9;
      // Housemates' full names, or two flats of one street, are alike but for a word.
      if (overlap.conflict >= CONFLICT && spelt < 0.85) return 8;
      return similarity >= 0.85 ? 4 : similarity >= 0.7 ? 5 : similarity >= 0.55 ? 6 : 7;
    };
  },
};
