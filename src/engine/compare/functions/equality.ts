import type { Comparison } from "../comparison.ts";

export const equality: Comparison = {
  name: "Equality",
  setting: "none",
  similarity: (a, b) => (a === b ? 1 : 0),
  matcher: () => ({
    agrees: (x, y) => x === y,
    sift(xs, ys, places, count) {
      let kept = 0;
      for (let i = 0; i < count; i++) {
        const x = xs[i];
        places[kept] = i;
        kept += +(x === ys[i]) & ~(x >> 31);
      }
      return kept;
    },
  }),
};
