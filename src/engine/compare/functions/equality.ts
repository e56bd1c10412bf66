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
        const place = (places[kept] = places[i]);
        kept += +(xs[place] === ys[place]);
      }
      return kept;
    },
  }),
};
