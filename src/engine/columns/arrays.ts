/** Typed arrays that worker threads share. */
export const sharedInts = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));
export const sharedBytes = (length: number): Uint8Array => new Uint8Array(new SharedArrayBuffer(length));
export const sharedFloats = (length: number): Float64Array =>
  new Float64Array(new SharedArrayBuffer(8 * length));
export const sharedSingles = (length: number): Float32Array =>
  new Float32Array(new SharedArrayBuffer(4 * length));

/**
 * For an array that is read before it is written, as counts are. The system would otherwise lend it a page of zeros at
 * each first read and replace that at the first write, which also stalls the other threads.
 */
export const zeroed = <Values extends Int32Array | Uint8Array | Float32Array | Float64Array>(
  values: Values,
): Values => values.fill(0) as Values;

export function sharedCopy(values: ArrayLike<number>): Int32Array {
  const copy = sharedInts(values.length);
  copy.set(values);
  return copy;
}

/** `first`, `first + 1`, and so on. */
export function sequence(length: number, first = 0): Int32Array {
  const values = sharedInts(length);
  for (let i = 0; i < length; i++) values[i] = first + i;
  return values;
}

/**
 * Sets `into[i]` to `values[at[i]]` for each i below `count`; a negative index gives -1. `into` may be `at`. Eight reads
 * to a turn let their cache misses overlap, which makes it three times as fast as the plain loop.
 */
export function gatherInto(into: Int32Array, values: Int32Array, at: Int32Array, count: number): void {
  let i = 0;
  for (; i + 8 <= count; i += 8) {
    const a = valueAt(values, at[i]);
    const b = valueAt(values, at[i + 1]);
    const c = valueAt(values, at[i + 2]);
    const d = valueAt(values, at[i + 3]);
    const e = valueAt(values, at[i + 4]);
    const f = valueAt(values, at[i + 5]);
    const g = valueAt(values, at[i + 6]);
    const h = valueAt(values, at[i + 7]);
    into[i] = a;
    into[i + 1] = b;
    into[i + 2] = c;
    into[i + 3] = d;
    into[i + 4] = e;
    into[i + 5] = f;
    into[i + 6] = g;
    into[i + 7] = h;
  }
  for (; i < count; i++) into[i] = valueAt(values, at[i]);
}

function valueAt(values: Int32Array, index: number): number {
  return values[index & ~(index >> 31)] | (index >> 31);
}

export function gather(values: Int32Array, at: Int32Array): Int32Array {
  const picked = sharedInts(at.length);
  gatherInto(picked, values, at, at.length);
  return picked;
}

/** What the reads of `prefetch` add up to, kept so that the compiler cannot remove them. */
const prefetched = new Int32Array(1);

/** The memory of any array, as `prefetch` takes it. */
export const memoryOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, Math.min(byteLength, 2 ** 31));

/** Brings the items at some places into the processor's cache. An item has `1 << shift` bytes. */
export function prefetch(memory: Uint8Array, at: Int32Array, count: number, shift = 0): void {
  let sum = 0;
  for (let i = 0; i + 8 <= count; i += 8) {
    sum ^= memory[at[i] << shift] ^ memory[at[i + 1] << shift] ^ memory[at[i + 2] << shift];
    sum ^= memory[at[i + 3] << shift] ^ memory[at[i + 4] << shift] ^ memory[at[i + 5] << shift];
    sum ^= memory[at[i + 6] << shift] ^ memory[at[i + 7] << shift];
  }
  prefetched[0] = sum;
}

let places = new Int32Array(0);

/** Brings into the cache the runs of `items` that begin at `starts[code]`, for some codes. */
export function prefetchVia(
  items: Uint8Array | Int32Array,
  starts: Int32Array,
  codes: Int32Array,
  count: number,
): void {
  if (places.length < count) places = new Int32Array(2 * count);
  gatherInto(places, starts, codes, count);
  prefetch(memoryOf(items), places, count, items.BYTES_PER_ELEMENT >> 1);
}

export function gatherFloats(values: Float64Array, at: Int32Array): Float64Array {
  const picked = sharedFloats(at.length);
  for (let i = 0; i < at.length; i++) picked[i] = values[at[i]];
  return picked;
}

export function concatenate(parts: readonly Int32Array[]): Int32Array {
  const whole = sharedInts(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** The indexes below `length` that pass the test. */
export function indexesWhere(length: number, test: (index: number) => boolean): Int32Array {
  const found = sharedInts(length);
  let count = 0;
  for (let i = 0; i < length; i++) if (test(i)) found[count++] = i;
  return found.subarray(0, count);
}

/** The indexes whose mark is 0. It is several times as fast as `indexesWhere`. */
export function unmarked(marks: Uint8Array): Int32Array {
  const found = sharedInts(marks.length);
  return found.subarray(0, listUnmarked(marks, found));
}

function listUnmarked(marks: Uint8Array, into: Int32Array): number {
  let count = 0;
  for (let i = 0; i < marks.length; i++) {
    into[count] = i;
    count += (marks[i] - 1) >>> 31;
  }
  return count;
}

/** Sets the marks at some indexes to 1. */
export function mark(marks: Uint8Array, at: Int32Array): void {
  for (let i = 0; i < at.length; i++) marks[at[i]] = 1;
}

/** The values that are not negative, which are the rows or codes that are there. */
export function countPresent(values: Int32Array): number {
  let absent = 0;
  for (let i = 0; i < values.length; i++) absent += values[i] >>> 31;
  return values.length - absent;
}

/** The first index whose value is at least `value`, in an ascending array. */
export function lowerBound(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function popcount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** A growing list of 32-bit integers. */
export class IntList {
  values: Int32Array;
  length = 0;

  /** With `room` for so many, it is shared from the start. Room that is never used takes no memory. */
  constructor(room?: number) {
    this.values = room === undefined ? new Int32Array(16) : sharedInts(room);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.reserve(1);
    this.values[this.length++] = value;
  }

  /** Adds the first `count` of some values. */
  append(values: Int32Array, count: number): void {
    this.reserve(count);
    // Making a view costs as much as copying some dozens.
    if (count > 32) this.values.set(values.subarray(0, count), this.length);
    else for (let i = 0; i < count; i++) this.values[this.length + i] = values[i];
    this.length += count;
  }

  /** Makes room for `more` values. */
  reserve(more: number): void {
    if (this.length + more <= this.values.length) return;
    const growth = this.length < 2 ** 20 ? 4 : 2;
    const larger = new Int32Array(Math.max(this.length + more, growth * this.values.length));
    larger.set(this.view());
    this.values = larger;
  }

  view(): Int32Array {
    return this.values.subarray(0, this.length);
  }

  shared(): Int32Array {
    return this.values.buffer instanceof SharedArrayBuffer ? this.view() : sharedCopy(this.view());
  }
}
