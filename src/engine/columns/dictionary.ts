import { InputError } from "../errors.ts";
import { memo } from "../memo.ts";
import { mix } from "../random.ts";
import { sharedBytes, sharedCopy } from "./arrays.ts";

/** Distinct values in UTF-8. The value with code c is `bytes[offsets[c] .. offsets[c + 1]]`. */
export interface Dictionary {
  size: number;
  offsets: Int32Array;
  bytes: Uint8Array;
}

/** Spare bytes that end a buffer of values, so that values can be read and copied a word at a time. */
export const SLACK = 16;
const MAX_BYTES = 2 ** 31 - 1 - SLACK;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const encoder = new TextEncoder();

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function valueOf({ offsets, bytes }: Dictionary, code: number): string {
  return decoder.decode(bytes.subarray(offsets[code], offsets[code + 1]));
}

export function isAscii({ bytes, offsets, size }: Dictionary): boolean {
  const view = viewOf(bytes);
  let seen = 0;
  for (let i = 0, end = offsets[size]; i < end; i += 4) seen |= view.getInt32(i, true);
  return (seen & 0x80808080) === 0;
}

/** Every value, by code. */
export function valuesOf(dictionary: Dictionary): string[] {
  const { size, offsets, bytes } = dictionary;
  const values = new Array<string>(size);
  const whole =
    offsets[size] < 2 ** 28 && isAscii(dictionary) && decoder.decode(bytes.subarray(0, offsets[size]));
  for (let code = 0; code < size; code++) {
    values[code] =
      whole === false ? valueOf(dictionary, code) : whole.slice(offsets[code], offsets[code + 1]);
  }
  return values;
}

const foundIn = memo<Dictionary, Map<string, number>>(() => new Map());

/** The code of a value, or -1. It takes a scan, and the missing-value markers are asked for often, so it is kept. */
export function findCode(dictionary: Dictionary, value: string): number {
  const known = foundIn(dictionary);
  const code = known.get(value) ?? scanFor(dictionary, value);
  known.set(value, code);
  return code;
}

function scanFor({ size, offsets, bytes }: Dictionary, value: string): number {
  const wanted = encoder.encode(value);
  for (let code = 0; code < size; code++) {
    if (offsets[code + 1] - offsets[code] !== wanted.length) continue;
    let i = 0;
    while (i < wanted.length && wanted[i] === bytes[offsets[code] + i]) i++;
    if (i === wanted.length) return code;
  }
  return -1;
}

/** Each code's place in code-point order, which is the byte order of UTF-8. */
export function ranksOf({ size, offsets, bytes }: Dictionary): Int32Array {
  const order = Array.from({ length: size }, (_, code) => code).sort((x, y) => {
    const lengthX = offsets[x + 1] - offsets[x];
    const lengthY = offsets[y + 1] - offsets[y];
    for (let i = 0; i < lengthX && i < lengthY; i++) {
      const difference = bytes[offsets[x] + i] - bytes[offsets[y] + i];
      if (difference !== 0) return difference;
    }
    return lengthX - lengthY;
  });
  const ranks = new Int32Array(size);
  order.forEach((code, rank) => (ranks[code] = rank));
  return ranks;
}

const tailMask = (length: number): number => (1 << (8 * length)) - 1;

export function hashBytes(source: DataView, start: number, end: number): number {
  let hash = end - start;
  let i = start;
  for (; i + 4 <= end; i += 4) {
    hash = Math.imul(hash ^ source.getInt32(i, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return mix(hash ^ (source.getInt32(i, true) & tailMask(end - i)));
}

const BATCH = 256;

/** Gives each distinct value a code, in order of first appearance. */
export class DictionaryBuilder {
  size = 0;
  /**
   * A checksum of the reads in `readAhead`. It is stored only so that the compiler cannot remove those reads.
   */
  touched = 0;
  private offsets = new Int32Array(64);
  private bytes = new Uint8Array(256);
  private view = viewOf(this.bytes);
  /** Open addressing, two cells a slot: the hash, and the code plus one. */
  private slots = new Int32Array(128);
  private readonly hashes = new Int32Array(BATCH);
  private text = new Uint8Array(256);
  private textView = viewOf(this.text);

  add(value: string): number {
    if (this.text.length < 3 * value.length + SLACK) {
      this.text = new Uint8Array(6 * value.length + SLACK);
      this.textView = viewOf(this.text);
    }
    let length = 0;
    while (length < value.length && value.charCodeAt(length) < 128)
      this.text[length] = value.charCodeAt(length++);
    if (length < value.length) length = encoder.encodeInto(value, this.text).written;
    return this.addBytes(this.textView, 0, length);
  }

  /** `source` must go on for `SLACK` bytes after `end`. */
  addBytes(source: DataView, start: number, end: number): number {
    return this.intern(source, start, end, hashBytes(source, start, end));
  }

  /**
   * Adds `codes.length` values, the i-th spanning `starts[i * stride]` to `ends[i * stride]`, and writes
   * their codes. The hash slots of each batch are prefetched in a separate loop, so that their cache misses
   * overlap.
   */
  addMany(source: DataView, starts: Int32Array, ends: Int32Array, stride: number, codes: Int32Array): void {
    const { hashes } = this;
    for (let first = 0; first < codes.length; first += BATCH) {
      const count = Math.min(BATCH, codes.length - first);
      for (let i = 0, at = first * stride; i < count; i++, at += stride) {
        hashes[i] = hashBytes(source, starts[at], ends[at]);
      }
      if (this.size > 8192) this.readAhead(count);
      for (let i = 0, at = first * stride; i < count; i++, at += stride) {
        codes[first + i] = this.intern(source, starts[at], ends[at], hashes[i]);
      }
    }
  }

  /** Makes room for `size` values, so that the hash table need not be rebuilt while they are added. */
  reserve(size: number): void {
    if (3 * size > this.slots.length) this.growSlots(1 << (32 - Math.clz32(3 * size)));
  }

  /** Adds every value of a dictionary, and gives the new code for each old one. */
  addAll({ size, offsets, bytes }: Dictionary): Int32Array {
    const codes = new Int32Array(size);
    this.addMany(viewOf(bytes), offsets, offsets.subarray(1), 1, codes);
    return codes;
  }

  finish(): Dictionary {
    const used = this.offsets[this.size];
    const bytes = sharedBytes(used + SLACK);
    bytes.set(this.bytes.subarray(0, used));
    return { size: this.size, offsets: sharedCopy(this.offsets.subarray(0, this.size + 1)), bytes };
  }

  private readAhead(count: number): void {
    const { slots, hashes, offsets, bytes } = this;
    const mask = slots.length - 2;
    let sum = 0;
    for (let i = 0; i < count; i++) sum ^= slots[(hashes[i] << 1) & mask];
    for (let i = 0; i < count; i++) sum ^= bytes[offsets[slots[((hashes[i] << 1) & mask) + 1]]];
    this.touched ^= sum;
  }

  private intern(source: DataView, start: number, end: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const code = slots[slot + 1] - 1;
      if (code < 0) return this.insert(source, start, end, hash, slot);
      if (slots[slot] === hash && this.holds(code, source, start, end)) return code;
    }
  }

  private holds(code: number, source: DataView, start: number, end: number): boolean {
    const { view } = this;
    let at = this.offsets[code];
    if (this.offsets[code + 1] - at !== end - start) return false;
    let i = start;
    for (; i + 4 <= end; i += 4, at += 4)
      if (source.getInt32(i, true) !== view.getInt32(at, true)) return false;
    return ((source.getInt32(i, true) ^ view.getInt32(at, true)) & tailMask(end - i)) === 0;
  }

  private insert(source: DataView, start: number, end: number, hash: number, slot: number): number {
    const code = this.size++;
    const at = this.offsets[code];
    const length = end - start;
    if (at + length + SLACK > this.bytes.length) this.growBytes(at + length);
    if (this.size === this.offsets.length) {
      const offsets = new Int32Array(2 * this.size);
      offsets.set(this.offsets);
      this.offsets = offsets;
    }
    for (let i = 0; i < length; i += 4) this.view.setInt32(at + i, source.getInt32(start + i, true), true);
    this.offsets[this.size] = at + length;
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.size;
    if (3 * this.size > this.slots.length) this.growSlots((this.size < 1 << 18 ? 4 : 2) * this.slots.length);
    return code;
  }

  private growBytes(needed: number): void {
    if (needed > MAX_BYTES) {
      throw new InputError(
        "The distinct values of one column exceed 2 GB. Leave that column out, or split the file.",
      );
    }
    const bytes = new Uint8Array(Math.min(2 * needed, MAX_BYTES) + SLACK);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  private growSlots(length: number): void {
    const old = this.slots;
    const slots = new Int32Array(length);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
