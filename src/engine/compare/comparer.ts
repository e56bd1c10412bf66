import { gatherInto, lowerBound, popcount } from "../columns/arrays.ts";
import type { Key } from "../columns/key.ts";
import type { PairSink, Tile } from "../space/layout.ts";
import { TILE_COLUMNS } from "../space/visit.ts";
import { Agreement, wordsFor } from "./agreement.ts";
import { BATCH, bulkMatcherOf, type Matcher, matcherOf } from "./comparison.ts";
import type { BoundCondition } from "./condition.ts";
import { equality } from "./functions/equality.ts";
import { PatternCounter } from "./pattern-counter.ts";
import { findComparison } from "./registry.ts";

/** Of the batch being compared: one variable's codes in A and in B, the pairs that may agree on it, and the patterns. */
const xs = new Int32Array(BATCH);
const ys = new Int32Array(BATCH);
const undecided = new Int32Array(BATCH);
const patterns = new Int32Array(BATCH);

/** Gives the pairs of a search space their comparison patterns. */
export class Comparer {
  private readonly keys: Key[];
  private readonly matchers: Matcher[];
  private readonly agreements: Agreement[];
  private readonly exclusions = new Map<Key, Agreement>();
  /**
   * For the current row of a tile, `open` has a bit for each column that forms a pair with it, and `current`
   * has each condition's agreement bits for the 32 columns being read.
   */
  private readonly open = new Int32Array(wordsFor(TILE_COLUMNS));
  private readonly current: Int32Array;
  private readonly agreeing = new Int32Array(wordsFor(TILE_COLUMNS));

  constructor(conditions: readonly BoundCondition[]) {
    this.keys = conditions.map(({ values }) => values);
    this.matchers = conditions.map((c) =>
      matcherOf(findComparison(c.metric), c.values.dictionary, c.threshold),
    );
    this.agreements = conditions.map(
      ({ metric, values }, i) =>
        new Agreement(values, metric === equality.name ? undefined : bulkMatcherOf(this.matchers[i])),
    );
    this.current = new Int32Array(conditions.length);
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

  /** Pairs that come one by one are compared a batch at a time, so the last of them wait for `flush`. */
  into(sink: PatternCounter): PairSink & { flush(): void } {
    const [as, bs, groups] = [0, 1, 2].map(() => new Int32Array(BATCH));
    let waiting = 0;
    const flush = (): void => {
      patterns.fill(0);
      for (let j = 0; j < this.keys.length; j++) this.compareBatch(j, as, bs, waiting);
      for (let i = 0; i < waiting; i++) if (sink.wants(groups[i], patterns[i], 1)) sink.take(as[i], bs[i]);
      waiting = 0;
    };
    return {
      flush,
      pair(a, b, group) {
        as[waiting] = a;
        bs[waiting] = b;
        groups[waiting] = group;
        if (++waiting === BATCH) flush();
      },
      tile: (tile) => this.compareTile(tile, sink),
    };
  }

  /** Adds one condition's bit to the `patterns` of a batch. */
  private compareBatch(j: number, as: Int32Array, bs: Int32Array, count: number): void {
    const { agrees, sift } = this.matchers[j];
    const bit = 1 << (this.keys.length - 1 - j);
    gatherInto(xs, this.keys[j].a, as, count);
    gatherInto(ys, this.keys[j].b, bs, count);
    let left = 0;
    for (let i = 0; i < count; i++) if ((xs[i] | ys[i]) >= 0) undecided[left++] = i;
    if (sift) left = sift(xs, ys, undecided, left);
    for (let i = 0; i < left; i++)
      if (agrees(xs[undecided[i]], ys[undecided[i]])) patterns[undecided[i]] |= bit;
  }

  private compareTile(tile: Tile, sink: PatternCounter): void {
    for (const agreement of this.agreements) agreement.fill(tile);
    const excluded = tile.earlier.map((key) => {
      const agreement = this.exclusions.get(key) ?? new Agreement(key);
      this.exclusions.set(key, agreement);
      agreement.fill(tile);
      return agreement;
    });
    const varieties = this.agreements.map(({ variety }) => variety);
    const common = varieties.indexOf(Math.min(...varieties));
    const unlike = [0, 1 << (varieties.length - 1 - common)];
    const counts = new Float64Array(2);
    const onlyCounted = unlike.every((pattern) => sink.onlyCounts(tile.group, pattern));
    for (let row = 0; row < tile.a.length; row++) {
      this.openColumns(tile, row, excluded);
      if (onlyCounted) this.countUnlike(row, wordsFor(tile.b.length), common, counts);
      this.compareRow(tile, row, sink);
    }
    unlike.forEach((pattern, i) => counts[i] > 0 && sink.wants(tile.group, pattern, counts[i]));
  }

  /**
   * Nearly all pairs agree on nothing, or only on the variable with the fewest values, which is `common`. This adds them
   * to `counts` in that order, and closes their columns.
   */
  private countUnlike(row: number, words: number, common: number, counts: Float64Array): void {
    const { agreements, agreeing, open } = this;
    for (let i = 0; i < agreements.length; i++) {
      if (i === common) continue;
      const { bits, starts } = agreements[i];
      for (let word = 0, start = starts[row]; word < words; word++) agreeing[word] |= bits[start + word];
    }
    const { bits, starts } = agreements[common];
    let unlike = 0;
    let onCommon = 0;
    for (let word = 0, start = starts[row]; word < words; word++) {
      const closed = open[word] & ~agreeing[word];
      unlike += popcount(closed);
      onCommon += popcount(closed & bits[start + word]);
      open[word] ^= closed;
      agreeing[word] = 0;
    }
    counts[0] += unlike - onCommon;
    counts[1] += onCommon;
  }

  private openColumns({ a, b, ordered }: Tile, row: number, excluded: readonly Agreement[]): void {
    const { open } = this;
    const words = wordsFor(b.length);
    const from = ordered ? lowerBound(b, a[row] + 1) : 0;
    for (let word = 0; word < words; word++)
      open[word] = word < from >> 5 ? 0 : word > from >> 5 ? -1 : -1 << from;
    open[words - 1] &= -1 >>> (32 * words - b.length);
    for (const { bits, starts } of excluded) {
      for (let word = 0; word < words; word++) open[word] &= ~bits[starts[row] + word];
    }
  }

  /**
   * Finds the patterns of one row, 32 columns at a time. It reads the pattern of one remaining pair, finds
   * all the pairs of the 32 with that pattern by bit operations, and reports them together.
   */
  private compareRow({ a, b, group }: Tile, row: number, sink: PatternCounter): void {
    const { agreements, current, open } = this;
    const count = agreements.length;
    for (let word = 0, words = wordsFor(b.length); word < words; word++) {
      let left = open[word];
      if (left === 0) continue;
      for (let i = 0; i < count; i++) current[i] = agreements[i].bits[agreements[i].starts[row] + word];
      while (left !== 0) {
        const shift = Math.clz32(left);
        let alike = left;
        let pattern = 0;
        for (let i = 0; i < count; i++) {
          const agreed = (current[i] << shift) >> 31;
          alike &= ~(current[i] ^ agreed);
          pattern = (pattern << 1) - agreed;
        }
        left ^= alike;
        if (!sink.wants(group, pattern, popcount(alike))) continue;
        for (; alike !== 0; alike &= alike - 1)
          sink.take(a[row], b[32 * word + 31 - Math.clz32(alike & (0 - alike))]);
      }
    }
  }
}
