import { valueHashes } from "../../columns/sample.ts";
import { mix } from "../../random.ts";
import type { Feature } from "./features.ts";
import type { Grading } from "./gradings.ts";
import { isWordy } from "./kinds.ts";

type Rows = Record<"a" | "b", Int32Array>;

/** Pairs up the variables whose values some of the sampled records hold crosswise, such as given name and surname. */
export function withSwaps(gradings: readonly Grading[], features: readonly Feature[], rows: Rows): Grading[] {
  const couples = features.flatMap((first, i) =>
    features.flatMap((second, j) =>
      i < j && first.kind === second.kind && isWordy(first.kind)
        ? { i, j, count: crosswise(first, second, rows) }
        : [],
    ),
  );
  const swapped = gradings.map((grading) => ({ ...grading }));
  for (const { i, j, count } of couples.sort((x, y) => y.count - x.count)) {
    if (count === 0 || swapped[i].swap || swapped[j].swap) continue;
    swapped[i].swap = swapped[j].variable;
    swapped[j].swap = swapped[i].variable;
  }
  return swapped;
}

function crosswise(first: Feature, second: Feature, rows: Rows): number {
  const couplesOf = (side: "a" | "b", ...order: Feature[]): number[] => {
    const [xs, ys] = order.map(({ values }) => values[side]);
    const [ofX, ofY] = order.map(({ values }) => valueHashes(values.dictionary));
    const full = rows[side].filter((row) => (xs[row] | ys[row]) >= 0 && ofX[xs[row]] !== ofY[ys[row]]);
    // More than 32 bits, or unrelated couples would collide.
    return Array.from(full, (row) => mix(ofX[xs[row]]) * 2 ** 20 + ofY[ys[row]]);
  };
  const inA = new Set(couplesOf("a", first, second));
  return couplesOf("b", second, first).filter((couple) => inA.has(couple)).length;
}
