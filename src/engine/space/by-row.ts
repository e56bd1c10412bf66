import { shareKey } from "../columns/key.ts";
import type { BlockLayout, PairVisitor } from "./layout.ts";

/** Up to this many partners of a record, a repeated one is found by looking through them. */
const FEW = 32;

/**
 * The pairs of some rows of A, each row with its partners from all the passes. Where blocks are small this reads
 * memory in order, and a partner that several passes bring is known at once.
 */
export function visitRows(
  { passes, deduplicate }: BlockLayout,
  from: number,
  to: number,
  pair: PairVisitor,
): void {
  const earlier = passes.map((_, index) => passes.slice(0, index).map(({ key }) => key));
  const partners = new Int32Array(FEW);
  for (let a = from; a < to; a++) {
    let count = 0;
    for (let index = 0; index < passes.length; index++) {
      const block = passes[index].key.a[a];
      if (block < 0) continue;
      const { rows, starts } = passes[index].b;
      const known = count;
      for (let at = starts[block], end = starts[block + 1]; at < end; at++) {
        const b = rows[at];
        if (deduplicate && b <= a) continue;
        let i = 0;
        if (known > FEW) i = shareKey(earlier[index], a, b) ? 0 : known;
        else while (i < known && partners[i] !== b) i++;
        if (i < known) continue;
        if (count < FEW) partners[count] = b;
        count++;
        pair(a, b, 0);
      }
    }
  }
}
