import { gatherInto } from "../columns/arrays.ts";
import { accumulate, type Key } from "../columns/key.ts";
import type { PairSink, PairVisitor } from "../space/layout.ts";
import type { PairList } from "../space/pair-list.ts";
import { visitTile } from "../space/visit.ts";
import { BATCH, bulkMatcherOf, type Matcher, matcherOf, type Sift } from "./comparison.ts";
import type { BoundCondition } from "./condition.ts";
import { equality } from "./functions/equality.ts";
import { PatternCounter } from "./pattern-counter.ts";
import { findComparison } from "./registry.ts";
import { TileComparer } from "./tiles.ts";

/**
 * Pairs wait until there are as many as B has records, up to this. Each variable is then taken over them all, so that
 * only its own codes need the processor's cache.
 */
const MOST_WAITING = 32 * BATCH;

/** Of the batch being compared: one variable's codes in A and in B, and the pairs that may agree on it. */
const xs = new Int32Array(BATCH);
const ys = new Int32Array(BATCH);
const undecided = new Int32Array(BATCH);

const siftMissing: Sift = (first, second, places, count) => {
  let kept = 0;
  for (let i = 0; i < count; i++) if ((first[i] | second[i]) >= 0) places[kept++] = i;
  return kept;
};

const RANGE_BITS = 6;
const next = new Int32Array(2 ** RANGE_BITS + 1);

/** Puts the first `count` pairs in the order of some ranges of B's `rows`, each of whose codes fit the cache. */
function sortRoughlyByB({ a, b }: PairList, count: number, rows: number, spare: PairList): void {
  const shift = Math.max(0, 32 - Math.clz32(rows) - RANGE_BITS);
  next.fill(0);
  for (let i = 0; i < count; i++) next[(b[i] >> shift) + 1]++;
  accumulate(next);
  for (let i = 0; i < count; i++) {
    const at = next[b[i] >> shift]++;
    spare.a[at] = a[i];
    spare.b[at] = b[i];
  }
  a.set(spare.a);
  b.set(spare.b);
}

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
    const room = Math.min(Math.max(BATCH, this.keys[0].b.length), MOST_WAITING);
    const [as, bs, groups, patterns] = [0, 1, 2, 3].map(() => new Int32Array(room));
    let spare: PairList | undefined;
    let waiting = 0;
    let oneGroup = true;
    const flush = (): void => {
      if (waiting > BATCH && oneGroup) {
        spare ??= { a: new Int32Array(room), b: new Int32Array(room) };
        sortRoughlyByB({ a: as, b: bs }, waiting, this.keys[0].b.length, spare);
      }
      patterns.fill(0, 0, waiting);
      for (let j = 0; j < this.keys.length; j++) {
        for (let from = 0; from < waiting; from += BATCH) {
          const batch = [from, Math.min(from + BATCH, waiting)];
          this.compareBatch(j, as.subarray(...batch), bs.subarray(...batch), patterns.subarray(...batch));
        }
      }
      for (let i = 0; i < waiting; i++) if (sink.wants(groups[i], patterns[i], 1)) sink.take(as[i], bs[i]);
      [waiting, oneGroup] = [0, true];
    };
    const pair: PairVisitor = (a, b, group) => {
      as[waiting] = a;
      bs[waiting] = b;
      groups[waiting] = group;
      oneGroup &&= group === groups[0];
      if (++waiting === room) flush();
    };
    const tiles = TileComparer.for(
      this.conditions.map(({ metric, values }, j) => ({
        key: values,
        bulk: metric === equality.name ? undefined : bulkMatcherOf(this.matchers[j]),
      })),
    );
    return { flush, pair, tile: (tile) => (tiles ? tiles.compare(tile, sink) : visitTile(tile, pair)) };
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
