import { type PairList, pairsBetween } from "../space/pair-list.ts";
import type { Feature } from "./columns/features.ts";
import { guardsOf } from "./fit/guard.ts";
import { Comparator, type KnownLevels } from "./levels/comparator.ts";
import { batchesOf } from "./levels/measuring.ts";
import { cutoffsIn, type Parameters } from "./parameters.ts";
import { Weights } from "./weights.ts";

/** Grades and weighs pairs by a fitted model, each taken alone. */
export class Scorer {
  private readonly comparator: Comparator;
  private batch?: Weights;

  constructor(
    private readonly features: readonly Feature[],
    private readonly parameters: Parameters,
    known?: KnownLevels,
  ) {
    this.comparator = new Comparator(features, cutoffsIn(parameters.variables), known);
  }

  /** Takes a batch of pairs. What it gives lasts until the next call. */
  weigh(pairs: PairList): Weights {
    const { features, parameters } = this;
    const { length } = pairs.a;
    if (this.batch?.weights.length !== length) {
      this.batch = new Weights(
        features.map(({ kind, role, present }) => ({
          ...{ kind, role, present, levels: new Uint8Array(length), adjustments: new Float64Array(length) },
          words: kind === "text" ? new Float64Array(length) : undefined,
        })),
      );
    }
    this.comparator.compare(pairs, this.batch.variables);
    this.batch.weigh(parameters);
    for (const guard of guardsOf(features, parameters.cardinality, parameters.overlaps))
      this.batch.holdTo(guard, parameters.variables[guard.variable]);
    return this.batch;
  }

  /** Takes any number of pairs. `visit` gets the weights of each one's batch, and its places there and in the list. */
  weighEach(pairs: PairList, visit: (batch: Weights, at: number, index: number) => void): void {
    for (const [from, to] of batchesOf(pairs.a.length)) {
      const batch = this.weigh(pairsBetween(pairs, from, to));
      for (let at = 0; at < batch.weights.length; at++) visit(batch, at, from + at);
    }
  }
}
