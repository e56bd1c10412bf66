import { type Comparison, TOLERANCE } from "../comparison.ts";
import { lengthOf, spell } from "../letters.ts";
import { Overlap, plainCommon } from "../overlap.ts";
import { flatBound } from "../outlines.ts";
import { prefiltered } from "../prefilter.ts";

/** Dice's coefficient on the pieces into which `split` cuts the values. */
export function diceOn(name: string, split: (value: string) => string[]): Comparison {
  return {
    name,
    setting: "threshold",
    similarity(a, b) {
      const [x, y] = [split(a), split(b)];
      return (2 * plainCommon(x, y)) / (x.length + y.length);
    },
    matcher(dictionary, threshold) {
      const pieces = spell(dictionary, split);
      const overlap = new Overlap(pieces);
      const least = threshold - TOLERANCE;
      return prefiltered(
        pieces,
        flatBound(least, (a, b) => (a + b) / 2),
        (x, y) => (2 * overlap.common(x, y)) / (lengthOf(pieces, x) + lengthOf(pieces, y)) >= least,
      );
    },
  };
}

export const dice = diceOn("Dice", (value) => [...new Set(value.split(/\s+/))]);
