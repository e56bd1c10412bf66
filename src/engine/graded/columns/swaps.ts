import { gather } from "../../columns/arrays.ts";
import type { Side } from "../../columns/association.ts";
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
  const couplesOf = (side: Side, ...order: Feature[]): Float64Array => {
    const [xs, ys] = order.map(({ values }) =>
      gather(valueHashes(values.dictionary), gather(values[side], rows[side])),
    );
    const couples = new Float64Array(xs.length);
    let count = 0;
    // More than 32 bits, or unrelated couples would collide.
    for (let i = 0; i < xs.length; i++)
      if (xs[i] !== -1 && ys[i] !== -1 && xs[i] !== ys[i]) couples[count++] = mix(xs[i]) * 2 ** 20 + ys[i];
    return couples.subarray(0, count).sort();
  };
  const [inA, inB] = [couplesOf("a", first, second), couplesOf("b", second, first)];
  let count = 0;
  for (let i = 0, at = 0; i < inB.length; i++) {
    while (inA[at] < inB[i]) at++;
    if (inA[at] === inB[i]) count++;
  }
  return count;
}
