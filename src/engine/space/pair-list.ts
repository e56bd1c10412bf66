import { gather, IntList, sequence, sharedInts, zeroed } from "../columns/arrays.ts";
import { accumulate, groupRows, type Groups } from "../columns/key.ts";

/** Pairs as two columns of rows. */
export interface PairList {
  a: Int32Array;
  b: Int32Array;
}

/** One more than the highest row. */
export function limitOf(rows: Int32Array): number {
  let highest = -1;
  for (let i = 0; i < rows.length; i++) if (rows[i] > highest) highest = rows[i];
  return highest + 1;
}

/** The order that sorts pairs by their row of A, then of B. */
export function pairOrder({ a, b }: PairList): Int32Array {
  let inOrder = 1;
  while (inOrder < a.length && (a[inOrder] - a[inOrder - 1] || b[inOrder] - b[inOrder - 1]) >= 0) inOrder++;
  if (inOrder >= a.length) return sequence(a.length);
  const { rows, starts } = groupRows(a, limitOf(a));
  for (let row = 0; row + 1 < starts.length; row++) {
    if (starts[row + 1] - starts[row] > 1) sortRun(rows, starts[row], starts[row + 1], b);
  }
  return rows;
}

function sortRun(order: Int32Array, from: number, to: number, by: Int32Array): void {
  if (to - from > 24) return sortBy(order.subarray(from, to), by);
  for (let i = from + 1; i < to; i++) {
    const moved = order[i];
    let j = i;
    for (; j > from && by[order[j - 1]] > by[moved]; j--) order[j] = order[j - 1];
    order[j] = moved;
  }
}

/** Value and place go into one number, which sorts far faster than with a comparator. */
function sortBy(run: Int32Array, by: Int32Array): void {
  if (run.length > 2 ** 22) return void run.sort((x, y) => by[x] - by[y]);
  const before = run.slice();
  const keys = new Float64Array(run.length);
  for (let i = 0; i < run.length; i++) keys[i] = by[run[i]] * 2 ** 22 + i;
  keys.sort();
  for (let i = 0; i < run.length; i++) run[i] = before[keys[i] & (2 ** 22 - 1)];
}

export function pickPairs({ a, b }: PairList, at: Int32Array): PairList {
  return { a: gather(a, at), b: gather(b, at) };
}

/** The pairs at the places from `from` up to `to`, with no copy. */
export function pairsBetween({ a, b }: PairList, from: number, to: number): PairList {
  return { a: a.subarray(from, to), b: b.subarray(from, to) };
}

/** The same pairs, with the records of each file renumbered from 0 in order of first appearance. */
export function renumbered({ a, b }: PairList): PairList {
  const renumber = (rows: Int32Array): Int32Array => {
    const numbers = zeroed(new Int32Array(limitOf(rows)));
    let count = 0;
    return rows.map((row) => (numbers[row] ||= ++count) - 1);
  };
  return { a: renumber(a), b: renumber(b) };
}

/** The rows of B that some lists pair with each row of A in a range, repeats included. */
export function partnersWithin(lists: readonly PairList[], from: number, to: number): Groups {
  const starts = zeroed(sharedInts(to - from + 2));
  eachStrip(lists, from, to, (count) => countPartners(count, starts));
  const rows = sharedInts(accumulate(starts));
  eachStrip(lists, from, to, (count) => placePartners(count, starts, rows));
  return { rows, starts: starts.subarray(0, to - from + 1) };
}

/** The pairs of some lists, sorted, with each pair once. */
export function distinctPairs(...lists: PairList[]): PairList {
  const { rows: b, starts } = partnersWithin(lists, 0, Math.max(0, ...lists.map(({ a }) => limitOf(a))));
  const a = sharedInts(b.length);
  return pairsBetween({ a, b }, 0, dropRepeats(starts, a, b));
}

const STRIP = 4096;
const [stripA, stripB] = [new Int32Array(STRIP), new Int32Array(STRIP)];

/** Puts some of the pairs of a range of rows into the strip at a time, with A's rows counted from its first. */
function eachStrip(
  lists: readonly PairList[],
  from: number,
  to: number,
  visit: (count: number) => void,
): void {
  for (const { a, b } of lists) {
    for (let at = 0; at < a.length; at += STRIP) {
      stripA.set(a.subarray(at, at + STRIP));
      stripB.set(b.subarray(at, at + STRIP));
      visit(keepWithin(Math.min(STRIP, a.length - at), from, to));
    }
  }
}

/** It has no branch, as the processor could not foresee which rows lie in the range. */
function keepWithin(length: number, from: number, to: number): number {
  let count = 0;
  for (let i = 0; i < length; i++) {
    const row = stripA[i];
    stripA[count] = row - from;
    stripB[count] = stripB[i];
    count += +(row >= from) & +(row < to);
  }
  return count;
}

function countPartners(count: number, counts: Int32Array): void {
  for (let i = 0; i < count; i++) counts[stripA[i] + 2]++;
}

function placePartners(count: number, next: Int32Array, into: Int32Array): void {
  for (let i = 0; i < count; i++) into[next[stripA[i] + 1]++] = stripB[i];
}

/** Sorts each row's run of `b`, moves its distinct values forward, sets `a` beside them, and gives their number. */
function dropRepeats(starts: Int32Array, a: Int32Array, b: Int32Array): number {
  let count = 0;
  for (let row = 0; row + 1 < starts.length; row++) {
    const first = count;
    if (starts[row + 1] - starts[row] > 24) b.subarray(starts[row], starts[row + 1]).sort();
    for (let i = starts[row]; i < starts[row + 1]; i++) {
      const partner = b[i];
      let at = count;
      while (at > first && b[at - 1] > partner) at--;
      if (at > first && b[at - 1] === partner) continue;
      for (let j = count; j > at; j--) b[j] = b[j - 1];
      b[at] = partner;
      a[count++] = row;
    }
  }
  return count;
}

/** The index of a pair in a sorted list, or -1. */
export function findPair(pairs: PairList, a: number, b: number): number {
  let low = 0;
  let high = pairs.a.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const difference = pairs.a[middle] - a || pairs.b[middle] - b;
    if (difference === 0) return middle;
    if (difference < 0) low = middle + 1;
    else high = middle;
  }
  return -1;
}

export class PairCollector {
  readonly a: IntList;
  readonly b: IntList;

  constructor(room?: number) {
    [this.a, this.b] = [new IntList(room), new IntList(room)];
  }

  readonly pair = (a: number, b: number): void => {
    this.a.push(a);
    this.b.push(b);
  };

  finish(): PairList {
    return { a: this.a.shared(), b: this.b.shared() };
  }
}

/** How many of `pairs` the list `sorted` has too. */
export function countShared({ a, b }: PairList, sorted: PairList): number {
  let count = 0;
  // Where both lists have one order, the next pair is mostly the one after the last found.
  for (let i = 0, next = 0; i < a.length; i++) {
    const at = sorted.a[next] === a[i] && sorted.b[next] === b[i] ? next : findPair(sorted, a[i], b[i]);
    if (at < 0) continue;
    count++;
    next = Math.min(at + 1, sorted.a.length - 1);
  }
  return count;
}

/** The pairs that two lists of rows of one file make, each with its lower row first. */
export const lowerFirst = (x: Int32Array, y: Int32Array): PairList => ({
  a: x.map((row, i) => Math.min(row, y[i])),
  b: x.map((row, i) => Math.max(row, y[i])),
});
