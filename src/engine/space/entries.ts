import { concatenate, sharedInts } from "../columns/arrays.ts";
import { groupRows, type Key } from "../columns/key.ts";
import type { Linkage } from "../columns/linkage.ts";
import type { Space } from "./method.ts";

// Methods that sort both files together number the records as one list of "entries": the rows of A, then the
// rows of B.

export function entryCodes({ a, b }: Key, deduplicate: boolean): Int32Array {
  return deduplicate ? a : concatenate([a, b]);
}

/** The entries by record number, A before B. */
export function entriesByNumber({ a, b, deduplicate }: Linkage): Int32Array {
  const countA = a.keys.length;
  const countB = deduplicate ? 0 : b.keys.length;
  const order = sharedInts(countA + countB);
  for (let i = 0, j = 0; i + j < order.length;) {
    const at = i + j;
    order[at] = j === countB || (i < countA && a.keys[i] <= b.keys[j]) ? i++ : countA + j++;
  }
  return order;
}

/**
 * Sorts entries by the first key, then the second, and so on, and drops those that lack a key. The sort is
 * stable.
 */
export function sortEntries(
  order: Int32Array,
  keys: readonly { codes: Int32Array; size: number }[],
): Int32Array {
  return keys.reduceRight((sorted, { codes, size }) => groupRows(codes, size, sorted).rows, order);
}

export function keylessEntries({ a, b, deduplicate }: Linkage, order: Int32Array): Space["keyless"] {
  const keyedA = order.reduce((count, entry) => count + (entry < a.keys.length ? 1 : 0), 0);
  const keylessA = a.keys.length - keyedA;
  return { a: keylessA, b: deduplicate ? keylessA : b.keys.length - (order.length - keyedA) };
}
