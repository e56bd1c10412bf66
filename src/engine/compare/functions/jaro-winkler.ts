import { type Comparison, TOLERANCE } from "../comparison.ts";
import { BitJaro, LONGEST_PREFIX, plainJaroWinkler } from "../jaro-score.ts";
import { codePoints, lettersOf } from "../letters.ts";
import { prefiltered } from "../prefilter.ts";
import { jaroFactor, jaroSize } from "./jaro.ts";

export const jaroWinkler: Comparison = {
  name: "JaroWinkler",
  setting: "threshold",
  similarity: (a, b) => plainJaroWinkler(codePoints(a), codePoints(b)),
  matcher(dictionary, threshold) {
    const letters = lettersOf(dictionary);
    const kernel = new BitJaro(letters);
    const least = threshold - TOLERANCE;
    const factors = Array.from({ length: LONGEST_PREFIX + 1 }, (_, l) =>
      jaroFactor((least - 0.1 * l) / (1 - 0.1 * l)),
    );
    return prefiltered(
      letters,
      { size: jaroSize, factors, jaro: { least, boost: 0.1 } },
      (x, y) => x === y || kernel.jaroWinkler(x, y) >= least,
    );
  },
};
