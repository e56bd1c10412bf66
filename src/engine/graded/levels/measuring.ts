/** Ways to measure two different values. Each is a distance, so lower is more alike; NaN where it does not apply. */
export interface Measures {
  names: string[];
  ofValue?: boolean;
  words?(x: number, y: number): number;
  /** Writes the distances from `into[at]` on. */
  measure(x: number, y: number, into: Float64Array, at: number): void;
}
