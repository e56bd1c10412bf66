import { type Comparison, TOLERANCE } from "../comparison.ts";
import { gramsOf } from "../grams.ts";
import { lengthOf, spell } from "../letters.ts";
import { Overlap } from "../overlap.ts";
import { flatBound } from "../outlines.ts";
import { prefiltered } from "../prefilter.ts";

export const inclusion3Grams: Comparison = {
  name: "Inclusion3Grams",
  setting: "threshold",
  similarity(a, b) {
    const [x, y] = [gramsOf(a), gramsOf(b)];
    const [shorter, longer] = x.length <= y.length ? [x, new Set(y)] : [y, new Set(x)];
    return shorter.filter((gram) => longer.has(gram)).length / shorter.length;
  },
  matcher(dictionary, threshold) {
    const grams = spell(dictionary, gramsOf);
    const overlap = new Overlap(grams);
    const least = threshold - TOLERANCE;
    const agrees = (x: number, y: number): boolean =>
      lengthOf(grams, x) <= lengthOf(grams, y)
        ? overlap.included(x, y) / lengthOf(grams, x) >= least
        : overlap.included(y, x) / lengthOf(grams, y) >= least;
    // The prefilter counts shared grams as multisets, but here every repeat of a gram counts as included, so
    // the bound could reject a value that agrees. A value with repeated grams is therefore given no symbols,
    // which always passes the prefilter.
    const counted = spell(dictionary, (value) => {
      const all = gramsOf(value);
      return new Set(all).size === all.length ? all : [];
    });
    return prefiltered(counted, flatBound(least, Math.min), agrees);
  },
};
