import blossom from "edmonds-blossom-fixed";
import { InputError } from "../errors.ts";
import { counted } from "../words.ts";
import type { Graph } from "./graph.ts";

/** The limit on records × pairs in a component. The running time is roughly proportional to that product. */
const MOST_WORK = 1e8;
const MOST_RECORDS = 3000;
/** Weights are rounded to integers of this many bits, so that the algorithm's sums stay exact in a double. */
const WEIGHT_BITS = 48;

/**
 * Maximum-weight matching of any graph (Edmonds 1965; Galil 1986). A pair so much lighter than the heaviest
 * that its weight rounds to 0 is left out, for a later round of `linkOptimally` to decide.
 */
export function solveBlossom({ a, b, weights, size }: Graph): number[] {
  if (size > MOST_RECORDS || size * a.length > MOST_WORK) {
    throw new InputError(
      `${counted(size, "record")} are tied together by ${counted(a.length, "pair")}, which is too many for the ` +
        `Optimal 1:1 method in deduplication (at most ${counted(MOST_RECORDS, "record")}, and records times ` +
        `pairs at most ${MOST_WORK / 1e6} million). Use Greedy, or compare more variables.`,
    );
  }
  const unit = 2 ** Math.floor(Math.log2(weights.reduce((x, y) => Math.max(x, y))) - 1);
  const whole = weights.map((weight) => Math.round((weight / unit) * 2 ** (WEIGHT_BITS - 2)));
  const pairs = [...whole.keys()].filter((pair) => whole[pair] > 0);
  const mates = blossom(pairs.map((pair) => [a[pair], b[pair], whole[pair]]));
  return pairs.filter((pair) => mates[a[pair]] === b[pair]);
}
