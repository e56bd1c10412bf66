import { gather, gatherFloats, IntList, unmarked } from "../columns/arrays.ts";
import { type Graph, Matching } from "./graph.ts";

/**
 * Links every pair that shares no record with another pair, which is nearly all of them, and lets `decide`
 * choose among the rest. The rest are renumbered as a smaller graph, in the same order, so that the cost of
 * `decide` does not depend on the size of the files.
 */
export function linkAmongRivals(
  { a, b, weights, size }: Graph,
  decide: (matching: Matching) => void,
): Int32Array {
  const degrees = new Uint8Array(size);
  for (const records of [a, b]) countToTwo(records, degrees);
  const rivals = sharingPairs(a, b, degrees);
  const unlinked = new Uint8Array(a.length);
  for (const pair of rivals) degrees[a[pair]] = degrees[b[pair]] = unlinked[pair] = 2;

  const numbers = new Int32Array(size);
  let count = 0;
  for (let record = 0; record < size; record++) if (degrees[record] === 2) numbers[record] = count++;
  const matching = new Matching({
    a: gather(numbers, gather(a, rivals)),
    b: gather(numbers, gather(b, rivals)),
    weights: gatherFloats(weights, rivals),
    size: count,
  });
  decide(matching);
  for (const link of matching.links()) unlinked[rivals[link]] = 0;
  return unmarked(unlinked);
}

function countToTwo(records: Int32Array, degrees: Uint8Array): void {
  for (let pair = 0; pair < records.length; pair++)
    degrees[records[pair]] = degrees[records[pair]] === 0 ? 1 : 2;
}

function sharingPairs(a: Int32Array, b: Int32Array, degrees: Uint8Array): Int32Array {
  const found = new IntList();
  for (let pair = 0; pair < a.length; pair++) if (degrees[a[pair]] + degrees[b[pair]] > 2) found.push(pair);
  return found.view();
}
