import { PairCollector, type PairList } from "../space/pair-list.ts";

export type Counts = Map<number, Map<number, number>>;
/** For each group, the patterns whose pairs are to be kept. */
export type Wanted = Map<number, Set<number>>;

class Entry {
  /** Pairs in the current group. A double, which stays exact past 2^32. */
  readonly count = new Float64Array(1);
  pairs: PairCollector | undefined = new PairCollector();
  wanted = true;

  constructor(readonly pattern: number) {}
}

const RECENT = 4096;

/** One thread's pattern counts, and the pairs that it keeps. */
export class PatternCounter {
  private readonly counts: Counts = new Map();
  private readonly entries = new Map<number, Entry>();
  /** A direct-mapped cache in front of `entries`. */
  private readonly recent = new Array<Entry>(RECENT).fill(new Entry(-1));
  private inGroup: Entry[] = [];
  private group = -1;
  private last = this.recent[0];
  private held = 0;
  private readonly wanted?: Wanted;
  private readonly mostOfOne: number;
  private readonly mostOfAll: number;

  /**
   * `keep` says which pairs to keep: those of the wanted patterns; or, if it is a number (the records of the
   * larger file), those of every pattern that is rare enough for its pairs to be matches.
   */
  constructor(keep: Wanted | number) {
    this.wanted = typeof keep === "number" ? undefined : keep;
    this.mostOfOne = typeof keep === "number" ? keep + 200_000 : Infinity;
    this.mostOfAll = 4 * this.mostOfOne;
  }

  /** Whether `wants` is sure to refuse the pairs of a pattern. */
  onlyCounts(group: number, pattern: number): boolean {
    if (this.wanted) return !this.wanted.get(group)?.has(pattern);
    return this.entries.get(pattern)?.wanted === false;
  }

  /** Counts some pairs of a pattern. If it returns true, each of them is then to be taken. */
  wants(group: number, pattern: number, pairs: number): boolean {
    if (group !== this.group) this.enter(group);
    let entry = this.recent[(pattern ^ (pattern >> 12)) & (RECENT - 1)];
    if (entry.pattern !== pattern) entry = this.find(pattern);
    if (entry.count[0] === 0) this.meet(entry);
    entry.count[0] += pairs;
    this.last = entry;
    return entry.wanted;
  }

  take(a: number, b: number): void {
    const { pairs } = this.last;
    if (!pairs) return;
    pairs.pair(a, b);
    this.hold(1, pairs);
  }

  /** Takes the first `count` pairs of two lists. */
  takeMany(a: Int32Array, b: Int32Array, count: number): void {
    const { pairs } = this.last;
    if (!pairs) return;
    pairs.a.append(a, count);
    pairs.b.append(b, count);
    this.hold(count, pairs);
  }

  finish(): { counts: Counts; kept: Map<number, PairList>; dropped: number[] } {
    this.enter(-1);
    const kept = new Map<number, PairList>();
    const dropped = [];
    for (const { pattern, pairs } of this.entries.values()) {
      if (pairs) kept.set(pattern, pairs.finish());
      else dropped.push(pattern);
    }
    return { counts: this.counts, kept, dropped };
  }

  private find(pattern: number): Entry {
    const entry = this.entries.get(pattern) ?? new Entry(pattern);
    this.entries.set(pattern, entry);
    return (this.recent[(pattern ^ (pattern >> 12)) & (RECENT - 1)] = entry);
  }

  private meet(entry: Entry): void {
    this.inGroup.push(entry);
    if (this.wanted) entry.wanted = this.wanted.get(this.group)?.has(entry.pattern) ?? false;
  }

  private enter(group: number): void {
    if (this.inGroup.length > 0) {
      const counts = this.counts.get(this.group) ?? new Map<number, number>();
      this.counts.set(this.group, counts);
      for (const { pattern, count } of this.inGroup) {
        counts.set(pattern, (counts.get(pattern) ?? 0) + count[0]);
        count[0] = 0;
      }
    }
    this.inGroup = [];
    this.group = group;
  }

  private hold(added: number, pairs: PairCollector): void {
    this.held += added;
    if (pairs.a.length > this.mostOfOne) this.drop(this.last);
    else if (this.held > this.mostOfAll) this.dropCommonest();
  }

  private drop(entry: Entry): void {
    this.held -= entry.pairs?.a.length ?? 0;
    entry.pairs = undefined;
    entry.wanted = false;
  }

  private dropCommonest(): void {
    const size = (entry: Entry): number => entry.pairs?.a.length ?? 0;
    for (const entry of [...this.entries.values()].sort((x, y) => size(y) - size(x))) {
      if (this.held > 0.75 * this.mostOfAll) this.drop(entry);
    }
  }
}
