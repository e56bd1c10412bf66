import type { Comparison } from "../comparison.ts";

export const equality: Comparison = {
  name: "Equality",
  setting: "none",
  similarity: (a, b) => (a === b ? 1 : 0),
  matcher: () => ({ agrees: (x, y) => x === y }),
};
