import { bitsOf } from "../compare/condition.ts";
import type { Marginals } from "./marginals.ts";

export const MAX_ROUNDS = 5000;
/** EM stops when no pattern's expected number of matches moves by this much. */
const PRECISION = 1e-6;

export interface Estimate extends Marginals {
  rounds: number;
  converged: boolean;
}

const log = (x: number): number => Math.log(Math.max(x, 1e-300));

/** EM for two latent classes under conditional independence, with the start and stop of guide section 17. */
export function runEm(counts: ReadonlyMap<number, number>, variables: number): Estimate {
  // Sorted, so that sums do not depend on the order in which threads met the patterns.
  const patterns = [...counts].sort(([x], [y]) => x - y);
  const frequencies = Float64Array.from(patterns, ([, count]) => count);
  // Cell 2i is disagreement on variable i, and cell 2i + 1 agreement.
  const cells = Int32Array.from(
    patterns.flatMap(([pattern]) => bitsOf(pattern, variables).map((bit, i) => 2 * i + bit)),
  );
  const m = Float64Array.from({ length: 2 * variables }, (_, cell) => (cell & 1 ? 0.8 : 0.2));
  const u = m.map((_, cell) => (cell & 1 ? 0.2 : 0.8));
  const weights = new Float64Array(2 * variables);
  const expected = new Float64Array(patterns.length).fill(Infinity);
  let p = 0.1;
  let rounds = 0;
  let moved = Infinity;
  for (; moved >= PRECISION && rounds < MAX_ROUNDS; rounds++) {
    for (let cell = 0; cell < weights.length; cell++) weights[cell] = log(m[cell] / (u[cell] || 1e-300));
    const prior = log(p) - log(1 - p);
    let matches = 0;
    let others = 0;
    moved = 0;
    m.fill(0);
    u.fill(0);
    for (let g = 0, at = 0; g < frequencies.length; g++, at += variables) {
      let logOdds = prior;
      for (let i = 0; i < variables; i++) logOdds += weights[cells[at + i]];
      const against = Math.exp(Math.min(700, -logOdds));
      const matched = frequencies[g] / (1 + against);
      const unmatched = matched * against;
      moved = Math.max(moved, Math.abs(matched - expected[g]));
      expected[g] = matched;
      matches += matched;
      others += unmatched;
      for (let i = 0; i < variables; i++) {
        m[cells[at + i]] += matched;
        u[cells[at + i]] += unmatched;
      }
    }
    for (let cell = 0; cell < weights.length; cell++) {
      m[cell] /= matches || 1;
      u[cell] /= others || 1;
    }
    p = matches / (matches + others);
  }
  const agreeing = (chances: Float64Array): number[] => [...chances].filter((_, cell) => cell & 1);
  return { m: agreeing(m), u: agreeing(u), p, rounds, converged: moved < PRECISION };
}
