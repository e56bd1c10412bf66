import { valueHashes } from "../../columns/sample.ts";
import type { PairList } from "../../space/pair-list.ts";
import type { Feature, Grading } from "../features.ts";
import { SWAPPED } from "../kinds/kind.ts";
import { findKind } from "../kinds/registry.ts";

/** Pairs up the variables whose values some candidate pairs hold crosswise, such as given name and surname. */
export function withSwaps(
  gradings: readonly Grading[],
  features: readonly Feature[],
  pairs: PairList,
): Grading[] {
  const couples = features.flatMap((first, i) =>
    features.flatMap((second, j) => {
      const swappable =
        i < j && first.kind === second.kind && findKind(first.kind).levels[SWAPPED][0] === "swapped";
      return swappable ? { i, j, count: crosswise(first, second, pairs) } : [];
    }),
  );
  const swapped = gradings.map((grading) => ({ ...grading }));
  for (const { i, j, count } of couples.sort((x, y) => y.count - x.count)) {
    if (count === 0 || swapped[i].swap || swapped[j].swap) continue;
    swapped[i].swap = swapped[j].variable;
    swapped[j].swap = swapped[i].variable;
  }
  return swapped;
}

function crosswise({ values: first }: Feature, { values: second }: Feature, { a, b }: PairList): number {
  const [x, y] = [valueHashes(first.dictionary), valueHashes(second.dictionary)];
  let count = 0;
  for (let i = 0; i < a.length; i++) {
    const one = first.a[a[i]];
    const other = second.b[b[i]];
    if ((one | other) < 0 || x[one] !== y[other]) continue;
    const back = second.a[a[i]];
    const forth = first.b[b[i]];
    if ((back | forth) >= 0 && forth !== one && y[back] === x[forth]) count++;
  }
  return count;
}
