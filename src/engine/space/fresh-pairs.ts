// The pairs of a blocking pass that have a new or changed record, without forming the blocks of all the others.

import { gather, IntList, zeroed } from "../columns/arrays.ts";
import type { Side } from "../columns/association.ts";
import type { Key } from "../columns/key.ts";
import { MANY_RECORDS } from "../columns/prepare.ts";
import { itemTask, mapItems, type WorkerPool } from "../worker-pool.ts";
import { blockSpace, passOf } from "./blocks.ts";
import { Joiner } from "./join.ts";
import type { ListLayout } from "./layout.ts";
import { distinctPairs, PairCollector, type PairList } from "./pair-list.ts";
import { visitAll } from "./visit.ts";

/** Bits of the table of fresh keys, which is small enough to stay in the processor's cache. */
const FILTER_BITS = 21;

interface FreshPass {
  parts: Key[];
  fresh: Record<Side, Uint8Array>;
  deduplicate: boolean;
}

function keyHashes(parts: readonly Key[], side: Side): Int32Array {
  const hashes = zeroed(new Int32Array(parts[0][side].length));
  for (const { [side]: codes } of parts)
    for (let row = 0; row < codes.length; row++)
      hashes[row] = Math.imul(hashes[row] + codes[row], 0x9e3779b1) ^ (hashes[row] >>> 15);
  return hashes;
}

/** The rows whose key may be that of a fresh record. */
function rowsNearFresh({ parts, fresh, deduplicate }: FreshPass): Record<Side, Int32Array> {
  const sides: Side[] = deduplicate ? ["a"] : ["a", "b"];
  const hashes = sides.map((side) => keyHashes(parts, side));
  const filter = new Int32Array(1 << (FILTER_BITS - 5));
  sides.forEach((side, i) => {
    const [marks, own] = [fresh[side], hashes[i]];
    for (let row = 0; row < own.length; row++) {
      const bit = own[row] >>> (32 - FILTER_BITS);
      if (marks[row]) filter[bit >> 5] |= 1 << bit;
    }
  });
  const [a, b = a] = hashes.map((own) => {
    const rows = new IntList();
    for (let row = 0; row < own.length; row++) {
      const bit = own[row] >>> (32 - FILTER_BITS);
      if (filter[bit >> 5] & (1 << bit)) rows.push(row);
    }
    return rows.view();
  });
  return { a, b };
}

export const freshPairsTask = itemTask(
  "find fresh pairs",
  (pass: FreshPass, advance, joiner: Joiner): PairList => {
    const { fresh, deduplicate } = pass;
    const rows = rowsNearFresh(pass);
    const parts = pass.parts.map(({ a, b, size }) => {
      const inA = gather(a, rows.a);
      return { a: inA, b: deduplicate ? inA : gather(b, rows.b), size };
    });
    const found = new PairCollector();
    visitAll(blockSpace([passOf(joiner.join(parts, deduplicate), deduplicate)], deduplicate).layout, {
      pair: (a, b) => void (fresh.a[rows.a[a]] | fresh.b[rows.b[b]] && found.pair(rows.a[a], rows.b[b])),
    });
    advance(1);
    return found.finish();
  },
  () => new Joiner(),
);

export async function freshPairs(
  keys: readonly Key[][],
  fresh: Record<Side, Uint8Array>,
  deduplicate: boolean,
  pool: WorkerPool,
): Promise<ListLayout> {
  const passes = keys.map((parts) => ({ parts, fresh, deduplicate }));
  const job = { label: "Finding the new pairs", total: passes.length, large: fresh.a.length > MANY_RECORDS };
  return {
    kind: "list",
    deduplicate,
    ...distinctPairs(...(await mapItems(pool, freshPairsTask, passes, job))),
  };
}
