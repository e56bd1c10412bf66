import { accumulate, countCodes } from "../columns/key.ts";
import type { PairVisitor } from "../space/layout.ts";
import { type PairList, pairsBetween } from "../space/pair-list.ts";
import { BATCH } from "./comparison.ts";
import type { PatternCounter } from "./pattern-counter.ts";

/**
 * Pairs wait until there are as many as B has records, up to this. Each variable is then taken over them all, so that
 * only its own codes need the processor's cache.
 */
const MOST_WAITING = 32 * BATCH;
/** With up to so many possible patterns, the pairs of one group are counted in a table of them all. */
const MOST_TABULATED = 4096;
const RANGE_BITS = 6;
const next = new Int32Array(2 ** RANGE_BITS + 1);

/** Copies pairs in the order of some ranges of B's `rows`, each of whose codes fit the cache. */
function sortRoughlyByB({ a, b }: PairList, rows: number, into: PairList): void {
  const shift = Math.max(0, 32 - Math.clz32(rows) - RANGE_BITS);
  next.fill(0);
  for (let i = 0; i < b.length; i++) next[(b[i] >> shift) + 1]++;
  accumulate(next);
  for (let i = 0; i < b.length; i++) {
    const at = next[b[i] >> shift]++;
    into.a[at] = a[i];
    into.b[at] = b[i];
  }
}

function countByPattern(
  { a, b }: PairList,
  patterns: Int32Array,
  group: number,
  size: number,
  sink: PatternCounter,
): void {
  const wanted = countCodes(patterns, size).map((pairs, pattern) =>
    Number(pairs > 0 && sink.wants(group, pattern, pairs)),
  );
  for (let i = 0; i < patterns.length; i++)
    if (wanted[patterns[i]] === 1 && sink.wants(group, patterns[i], 0)) sink.take(a[i], b[i]);
}

function countEach({ a, b }: PairList, patterns: Int32Array, groups: Int32Array, sink: PatternCounter): void {
  for (let i = 0; i < patterns.length; i++) if (sink.wants(groups[i], patterns[i], 1)) sink.take(a[i], b[i]);
}

/** What gives pairs their patterns. */
interface Patterns {
  /** The number of patterns that there can be. */
  size: number;
  countB: number;
  fill(pairs: PairList, patterns: Int32Array): void;
}

/** Gathers pairs that form no tile, and has them compared and counted many at a time. The last of them wait for `flush`. */
export class WaitingPairs {
  private readonly a: Int32Array;
  private readonly b: Int32Array;
  private readonly groups: Int32Array;
  private readonly patterns: Int32Array;
  private sorted?: PairList;
  private count = 0;
  private oneGroup = true;

  constructor(
    private readonly source: Patterns,
    private readonly sink: PatternCounter,
  ) {
    const room = Math.min(Math.max(BATCH, source.countB), MOST_WAITING);
    [this.a, this.b, this.groups, this.patterns] = [0, 1, 2, 3].map(() => new Int32Array(room));
  }

  readonly pair: PairVisitor = (a, b, group) => {
    const { count, groups } = this;
    this.a[count] = a;
    this.b[count] = b;
    groups[count] = group;
    if (group !== groups[0]) this.oneGroup = false;
    if (++this.count === groups.length) this.flush();
  };

  readonly list = ({ a, b }: PairList): void => {
    for (let from = 0; from < a.length;) {
      const { count, groups } = this;
      const to = Math.min(a.length, from + groups.length - count);
      this.a.set(a.subarray(from, to), count);
      this.b.set(b.subarray(from, to), count);
      groups.fill(0, count, (this.count += to - from));
      if (groups[0] !== 0) this.oneGroup = false;
      if (this.count === groups.length) this.flush();
      from = to;
    }
  };

  readonly flush = (): void => {
    const { count, oneGroup, groups, source, sink } = this;
    let pairs = pairsBetween({ a: this.a, b: this.b }, 0, count);
    if (count > BATCH && oneGroup) {
      this.sorted ??= { a: new Int32Array(groups.length), b: new Int32Array(groups.length) };
      sortRoughlyByB(pairs, source.countB, this.sorted);
      pairs = pairsBetween(this.sorted, 0, count);
    }
    const patterns = this.patterns.subarray(0, count);
    source.fill(pairs, patterns);
    if (oneGroup && source.size <= MOST_TABULATED)
      countByPattern(pairs, patterns, groups[0], source.size, sink);
    else countEach(pairs, patterns, groups, sink);
    [this.count, this.oneGroup] = [0, true];
  };
}
