/** Ways to measure two different values. Each is a distance, so lower is more alike; NaN where it does not apply. */
export interface Measures {
  names: string[];
  ofValue?: boolean;
  words?(x: number, y: number): number;
  /** Brings into the cache what `measure` will read of some values. */
  readAhead?(codes: Int32Array, count: number): void;
  /** Writes the distances from `into[at]` on. */
  measure(x: number, y: number, into: Float64Array, at: number): void;
}
