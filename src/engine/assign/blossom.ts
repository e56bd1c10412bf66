import blossom from "edmonds-blossom-fixed";
import { InputError } from "../errors.ts";
import { counted } from "../words.ts";
import type { Graph } from "./graph.ts";

/** The most records times pairs in a component, which is about the work of the method. */
const MOST_WORK = 1e8;
const MOST_RECORDS = 3000;
/** Whole weights of this many bits leave room for the method's sums to stay exact. */
const WEIGHT_BITS = 48;

/**
 * Maximum-weight matching of any graph (Edmonds 1965; Galil 1986). Pairs too light to show beside the heaviest
 * take no part, and stay open.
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
