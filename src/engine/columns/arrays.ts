/** Typed arrays that worker threads share. */
export const sharedInts = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));
export const sharedBytes = (length: number): Uint8Array => new Uint8Array(new SharedArrayBuffer(length));
export const sharedFloats = (length: number): Float64Array =>
  new Float64Array(new SharedArrayBuffer(8 * length));
export const sharedSingles = (length: number): Float32Array =>
  new Float32Array(new SharedArrayBuffer(4 * length));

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

/** `values[at[i]]` for each i; a negative index gives -1. */
export function gather(values: Int32Array, at: Int32Array): Int32Array {
  const picked = sharedInts(at.length);
  for (let i = 0; i < at.length; i++) picked[i] = at[i] < 0 ? -1 : values[at[i]];
  return picked;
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

  constructor(capacity = 16) {
    this.values = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.reserve(1);
    this.values[this.length++] = value;
  }

  /** Makes room for `more` values. */
  reserve(more: number): void {
    if (this.length + more <= this.values.length) return;
    const larger = new Int32Array(Math.max(this.length + more, 2 * this.values.length));
    larger.set(this.view());
    this.values = larger;
  }

  view(): Int32Array {
    return this.values.subarray(0, this.length);
  }

  shared(): Int32Array {
    return sharedCopy(this.view());
  }
}
