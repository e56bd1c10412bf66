import { type Comparison, TOLERANCE } from "../comparison.ts";
import { editDistance, MyersDistance } from "../edit-distance.ts";
import { codePoints, lengthOf, lettersOf } from "../letters.ts";
import { flatBound } from "../outlines.ts";
import { prefiltered } from "../prefilter.ts";

export const levenshtein: Comparison = {
  name: "Levenshtein",
  setting: "threshold",
  similarity(a, b) {
    const [x, y] = [codePoints(a), codePoints(b)];
    return 1 - editDistance(x, y) / Math.max(x.length, y.length);
  },
  matcher(dictionary, threshold) {
    const letters = lettersOf(dictionary);
    const distance = new MyersDistance(letters);
    const least = threshold - TOLERANCE;
    // Each character of the longer value that the other lacks costs an edit.
    return prefiltered(letters, flatBound(least, Math.max), (x, y) => {
      const longer = Math.max(lengthOf(letters, x), lengthOf(letters, y));
      return x === y || 1 - distance.between(x, y) / longer >= least;
    });
  },
};
