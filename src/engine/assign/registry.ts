import { choose } from "../choose.ts";
import type { PairList } from "../space/pair-list.ts";
import { graphOf } from "./graph.ts";
import { linkGreedily } from "./greedy.ts";
import { linkOptimally } from "./optimal.ts";
import { linkAmongRivals } from "./rivals.ts";

interface OneToOne {
  name: string;
  /** One line for a menu. */
  about: string;
  /** The ascending indexes of the links among sorted pairs with positive weights. */
  choose(pairs: PairList, weights: Float64Array, deduplicate: boolean): Int32Array;
}

export const ONE_TO_ONE: readonly OneToOne[] = [
  {
    name: "Optimal",
    about: "The links with the greatest sum of weights",
    choose: (pairs, weights, deduplicate) =>
      linkAmongRivals(graphOf(pairs, weights, deduplicate), linkOptimally),
  },
  {
    name: "Greedy",
    about: "The heaviest pair first, then the next whose records are free",
    choose: (pairs, weights, deduplicate) =>
      linkAmongRivals(graphOf(pairs, weights, deduplicate), linkGreedily),
  },
];

export const findOneToOne = (name: string): OneToOne => choose("1:1 method", name, ONE_TO_ONE);
