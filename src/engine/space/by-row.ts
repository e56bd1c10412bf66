import { shareKey } from "../columns/key.ts";
import type { BlockLayout, PairVisitor } from "./layout.ts";

/**
 * While a record has at most this many partners, a repeated partner is found by linear search among them.
 * Beyond that, the keys of the earlier passes are compared.
 */
const FEW = 32;

/**
 * Visits the pairs of a range of A's rows, taking each row through all the passes. With small blocks this
 * reads memory in order, and makes it cheap to skip a pair that an earlier pass has given.
 */
export function visitRows(
  { passes, deduplicate }: BlockLayout,
  from: number,
  to: number,
  pair: PairVisitor,
): void {
  const earlier = passes.map((_, index) => passes.slice(0, index).map(({ key }) => key));
  const keys = passes.map(({ key }) => key.a);
  const rowsOf = passes.map(({ b }) => b.rows);
  const startsOf = passes.map(({ b }) => b.starts);
  const partners = new Int32Array(FEW);
  for (let a = from; a < to; a++) {
    let count = 0;
    for (let index = 0; index < passes.length; index++) {
      const block = keys[index][a];
      if (block < 0) continue;
      const rows = rowsOf[index];
      const starts = startsOf[index];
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
