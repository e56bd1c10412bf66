import { gatherInto } from "../columns/arrays.ts";
import type { Key } from "../columns/key.ts";
import type { PairSink } from "../space/layout.ts";
import type { PairList } from "../space/pair-list.ts";
import { visitTile } from "../space/visit.ts";
import { BATCH, bulkMatcherOf, type Matcher, matcherOf, type Sift } from "./comparison.ts";
import type { BoundCondition } from "./condition.ts";
import { equality } from "./functions/equality.ts";
import type { PatternCounter } from "./pattern-counter.ts";
import { findComparison } from "./registry.ts";
import { TileComparer } from "./tiles.ts";
import { WaitingPairs } from "./waiting-pairs.ts";

/** Of the batch being compared: one variable's codes in A and in B, and the pairs that may agree on it. */
const xs = new Int32Array(BATCH);
const ys = new Int32Array(BATCH);
const undecided = new Int32Array(BATCH);

const siftMissing: Sift = (first, second, places, count) => {
  let kept = 0;
  for (let i = 0; i < count; i++) if ((first[i] | second[i]) >= 0) places[kept++] = i;
  return kept;
};

/** Gives the pairs of a search space their comparison patterns. */
export class Comparer {
  private readonly keys: Key[];
  private readonly matchers: Matcher[];

  constructor(private readonly conditions: readonly BoundCondition[]) {
    this.keys = conditions.map(({ values }) => values);
    this.matchers = conditions.map((c) =>
      matcherOf(findComparison(c.metric), c.values.dictionary, c.threshold),
    );
  }

  pattern(a: number, b: number): number {
    const { keys, matchers } = this;
    let pattern = 0;
    for (let i = 0; i < keys.length; i++) {
      const x = keys[i].a[a];
      const y = keys[i].b[b];
      pattern = 2 * pattern + ((x | y) >= 0 && matchers[i].agrees(x, y) ? 1 : 0);
    }
    return pattern;
  }

  /** Pairs that come one by one are compared many at a time, so the last of them wait for `flush`. */
  into(sink: PatternCounter): PairSink & { flush(): void } {
    const { flush, pair, list } = new WaitingPairs(
      { size: 2 ** this.keys.length, countB: this.keys[0].b.length, fill: this.fillPatterns.bind(this) },
      sink,
    );
    const tiles = TileComparer.for(
      this.conditions.map(({ metric, values }, j) => ({
        key: values,
        bulk: metric === equality.name ? undefined : bulkMatcherOf(this.matchers[j]),
      })),
    );
    return { flush, pair, list, tile: (tile) => (tiles ? tiles.compare(tile, sink) : visitTile(tile, pair)) };
  }

  private fillPatterns({ a, b }: PairList, patterns: Int32Array): void {
    patterns.fill(0);
    for (let j = 0; j < this.keys.length; j++) {
      for (let from = 0; from < patterns.length; from += BATCH) {
        const batch = [from, from + BATCH];
        this.compareBatch(j, a.subarray(...batch), b.subarray(...batch), patterns.subarray(...batch));
      }
    }
  }

  /** Adds one condition's bit to the `patterns` of a batch. */
  private compareBatch(j: number, as: Int32Array, bs: Int32Array, patterns: Int32Array): void {
    const count = patterns.length;
    const { agrees, sift = siftMissing } = this.matchers[j];
    const bit = 1 << (this.keys.length - 1 - j);
    gatherInto(xs, this.keys[j].a, as, count);
    gatherInto(ys, this.keys[j].b, bs, count);
    const left = sift(xs, ys, undecided, count);
    for (let i = 0; i < left; i++)
      if (agrees(xs[undecided[i]], ys[undecided[i]])) patterns[undecided[i]] |= bit;
  }
}
