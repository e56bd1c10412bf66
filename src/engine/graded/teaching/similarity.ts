import { concatenate, gather, lowerBound } from "../../columns/arrays.ts";
import type { PairList } from "../../space/pair-list.ts";
import { recordVectors, type Sparse } from "../../space/record-vectors.ts";
import type { Feature } from "../columns/features.ts";
import { findKind } from "../columns/kinds.ts";

const TOKENS = 1 << 18;

/** The cosine of each pair's whole records, by TF-IDF of 3-grams. It sees words that stand in different columns. */
export function recordSimilarities(variables: readonly Feature[], pairs: PairList): Float32Array {
  const deduplicate = variables[0].values.a === variables[0].values.b;
  // Only the records of these pairs get a vector, as a large file's would take gigabytes.
  const rowsOf = (...lists: Int32Array[]): Int32Array => Int32Array.from(new Set(concatenate(lists))).sort();
  const inA = deduplicate ? rowsOf(pairs.a, pairs.b) : rowsOf(pairs.a);
  const inB = deduplicate ? inA : rowsOf(pairs.b);
  const vectors = recordVectors(
    variables.map(({ kind, values }) => {
      const a = gather(values.a, inA);
      return {
        form: findKind(kind).form,
        values: { ...values, a, b: deduplicate ? a : gather(values.b, inB) },
      };
    }),
    TOKENS,
  );
  const [lengthsA, lengthsB] = [lengthsOf(vectors.a), lengthsOf(vectors.b)];
  const held = new Float32Array(vectors.tokens);
  const hold = (line: number, sign: number): void => {
    const { starts, indexes, weights } = vectors.a;
    for (let k = starts[line]; k < starts[line + 1]; k++)
      held[indexes[k]] = sign && held[indexes[k]] + weights[k];
  };
  const cosines = new Float32Array(pairs.a.length);
  const { starts, indexes, weights } = vectors.b;
  for (let i = 0, x = -1; i < cosines.length; i++) {
    if (inA[x] !== pairs.a[i]) {
      if (x >= 0) hold(x, 0);
      hold((x = lowerBound(inA, pairs.a[i])), 1);
    }
    const y = lowerBound(inB, pairs.b[i]);
    let product = 0;
    for (let k = starts[y]; k < starts[y + 1]; k++) product += held[indexes[k]] * weights[k];
    cosines[i] = product / (lengthsA[x] * lengthsB[y] || 1);
  }
  return cosines;
}

function lengthsOf({ starts, weights }: Sparse): Float64Array {
  return new Float64Array(starts.length - 1).map((_, line) => {
    let squares = 0;
    for (let k = starts[line]; k < starts[line + 1]; k++) squares += weights[k] ** 2;
    return Math.sqrt(squares);
  });
}
