/**
 * The most pairs that are measured, graded or weighed at once. Each step is one loop over them, and so many pairs meet
 * a variable's common values again while those are in the processor's cache.
 */
export const BATCH = 65_536;

export const batchesOf = (count: number, size = BATCH): [from: number, to: number][] =>
  Array.from({ length: Math.ceil(count / size) }, (_, batch) => [batch * size, (batch + 1) * size]);

/** Ways to measure pairs of different values. Each is a distance, so lower is more alike; NaN where it does not apply. */
export interface Measures {
  names: string[];
  ofValue?: boolean;
  /** Writes the distances of the codes `xs[i]` and `ys[i]`, into one array for each of `names`. */
  measure(xs: Int32Array, ys: Int32Array, into: Float64Array[]): void;
  /** For a text, the evidence of its single words in bits. The values may be equal. */
  words?(xs: Int32Array, ys: Int32Array, bits: Float64Array): void;
}
