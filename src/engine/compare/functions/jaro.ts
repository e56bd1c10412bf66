import { type Comparison, TOLERANCE } from "../comparison.ts";
import { BitJaro, plainJaro } from "../jaro-score.ts";
import { codePoints, lettersOf } from "../letters.ts";
import { flatBound } from "../outlines.ts";
import { prefiltered } from "../prefilter.ts";

// The prefilter's bound. For lengths a and b and m common characters, Jaro >= t needs m/a + m/b >= 3t - 1
// even with no transposition, that is m >= (3t - 1) * ab/(a + b).
export const jaroSize = (a: number, b: number): number => (a * b) / (a + b);
export const jaroFactor = (least: number): number => 3 * least - 1;

export const jaro: Comparison = {
  name: "Jaro",
  setting: "threshold",
  similarity: (a, b) => plainJaro(codePoints(a), codePoints(b)),
  matcher(dictionary, threshold) {
    const letters = lettersOf(dictionary);
    const kernel = new BitJaro(letters);
    const least = threshold - TOLERANCE;
    return prefiltered(
      letters,
      { ...flatBound(jaroFactor(least), jaroSize), jaro: { least, boost: 0 } },
      (x, y) => x === y || kernel.jaro(x, y) >= least,
    );
  },
};
