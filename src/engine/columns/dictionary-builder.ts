import { InputError } from "../errors.ts";
import { mix } from "../random.ts";
import { memoryOf, prefetch, sharedBytes, sharedCopy, sharedInts, zeroed } from "./arrays.ts";
import { type Dictionary, hashBytes, SLACK, tailMask, viewOf } from "./dictionary.ts";

const MAX_BYTES = 2 ** 31 - 1 - SLACK;
const encoder = new TextEncoder();

const BATCH = 256;

// A slot of the hash table has four cells, of which the last is the code plus one. The other three hold a short value
// itself, with its length in the last byte, so that finding it misses the cache once. For a long value they hold its
// hash, its place among the bytes, and minus its length.
const SLOT = 4;
const SHORT = 11;

/** For each length of a short value, the bits that it fills in each of the three cells. */
const FILLED = new Int32Array(3 * (SHORT + 1)).map((_, at) => {
  const left = Math.floor(at / 3) - 4 * (at % 3);
  return left >= 4 ? -1 : tailMask(Math.max(0, left));
});

function slotHash(first: number, second: number, third: number): number {
  if (third < 0) return first;
  let hash = Math.imul(first, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15) ^ second, 0x9e3779b1);
  return mix(hash ^ (hash >>> 15) ^ third);
}

/** Writes a value's three cells at `keys[at]`, and then their hash, which it also gives. */
function setKey(at: number, source: DataView, start: number, end: number): number {
  const length = end - start;
  if (length > SHORT) {
    keys[at + 2] = -length;
    return (keys[at] = keys[at + 3] = hashBytes(source, start, end));
  }
  const first = (keys[at] = source.getInt32(start, true) & FILLED[3 * length]);
  const second = (keys[at + 1] = source.getInt32(start + 4, true) & FILLED[3 * length + 1]);
  const third = (keys[at + 2] = (source.getInt32(start + 8, true) & FILLED[3 * length + 2]) | (length << 24));
  return (keys[at + 3] = slotHash(first, second, third));
}

function checkLength(bytes: number): void {
  if (bytes <= MAX_BYTES) return;
  throw new InputError(
    "The distinct values of one column exceed 2 GB. Leave that column out, or split the file.",
  );
}

/** One dictionary of several that share no value. */
export function endToEnd(parts: readonly Dictionary[]): Dictionary {
  const size = parts.reduce((sum, part) => sum + part.size, 0);
  const length = parts.reduce((sum, part) => sum + part.offsets[part.size], 0);
  checkLength(length);
  const [offsets, bytes] = [sharedInts(size + 1), sharedBytes(length + SLACK)];
  let first = 0;
  for (const part of parts) {
    const start = offsets[first];
    bytes.set(part.bytes.subarray(0, part.offsets[part.size]), start);
    for (let code = 1; code <= part.size; code++) offsets[first + code] = start + part.offsets[code];
    first += part.size;
  }
  return { size, offsets, bytes };
}

/** The keys and the slots of the batch of values being added. */
const keys = new Int32Array(SLOT * BATCH);
const places = new Int32Array(BATCH);

/** Gives each distinct value a code, in order of first appearance. */
export class DictionaryBuilder {
  size = 0;
  private offsets = new Int32Array(64);
  private bytes = new Uint8Array(256);
  private view = viewOf(this.bytes);
  private slots = new Int32Array(16 * SLOT);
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
    setKey(0, source, start, end);
    return this.intern(0, source, start, end);
  }

  /**
   * Adds `codes.length` values, the i-th spanning `starts[i * stride]` to `ends[i * stride]`, and writes
   * their codes. The hash slots of each batch are prefetched in a separate loop, so that their cache misses
   * overlap.
   */
  addMany(source: DataView, starts: Int32Array, ends: Int32Array, stride: number, codes: Int32Array): void {
    for (let first = 0; first < codes.length; first += BATCH) {
      const count = Math.min(BATCH, codes.length - first);
      const mask = this.slots.length / SLOT - 1;
      let longest = 0;
      for (let i = 0, at = first * stride; i < count; i++, at += stride) {
        places[i] = setKey(SLOT * i, source, starts[at], ends[at]) & mask;
        longest = Math.max(longest, ends[at] - starts[at]);
      }
      if (this.size > 1024) this.readAhead(count, longest > SHORT);
      for (let i = 0, at = first * stride; i < count; i++, at += stride)
        codes[first + i] = this.intern(SLOT * i, source, starts[at], ends[at]);
    }
  }

  /** Makes room for `size` values, so that the hash table need not be rebuilt while they are added. */
  reserve(size: number): void {
    if (6 * size > this.slots.length) this.growSlots(2 ** (32 - Math.clz32(6 * size)));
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

  private readAhead(count: number, long: boolean): void {
    const { slots } = this;
    prefetch(memoryOf(slots), places, count, 4);
    if (!long) return;
    for (let i = 0; i < count; i++)
      places[i] = slots[SLOT * places[i] + 1] & (slots[SLOT * places[i] + 2] >> 31);
    prefetch(this.bytes, places, count);
  }

  private intern(key: number, source: DataView, start: number, end: number): number {
    const { slots } = this;
    const mask = slots.length - SLOT;
    const third = keys[key + 2];
    for (let slot = (keys[key + 3] << 2) & mask; ; slot = (slot + SLOT) & mask) {
      const code = slots[slot + 3] - 1;
      if (code < 0) return this.insert(key, source, start, end, slot);
      if (slots[slot] !== keys[key] || slots[slot + 2] !== third) continue;
      if (third < 0 ? this.holds(slots[slot + 1], source, start, end) : slots[slot + 1] === keys[key + 1])
        return code;
    }
  }

  private holds(at: number, source: DataView, start: number, end: number): boolean {
    const { view } = this;
    let i = start;
    for (; i + 4 <= end; i += 4, at += 4)
      if (source.getInt32(i, true) !== view.getInt32(at, true)) return false;
    return ((source.getInt32(i, true) ^ view.getInt32(at, true)) & tailMask(end - i)) === 0;
  }

  private insert(key: number, source: DataView, start: number, end: number, slot: number): number {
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
    const { slots } = this;
    slots[slot] = keys[key];
    slots[slot + 1] = length > SHORT ? at : keys[key + 1];
    slots[slot + 2] = keys[key + 2];
    slots[slot + 3] = this.size;
    if (6 * this.size > slots.length) this.growSlots(2 * slots.length);
    return code;
  }

  private growBytes(needed: number): void {
    checkLength(needed);
    const bytes = new Uint8Array(Math.min(2 * needed, MAX_BYTES) + SLACK);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  private growSlots(length: number): void {
    const old = this.slots;
    const slots = zeroed(new Int32Array(length));
    const mask = slots.length - SLOT;
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 3] === 0) continue;
      let slot = (slotHash(old[from], old[from + 1], old[from + 2]) << 2) & mask;
      while (slots[slot + 3] !== 0) slot = (slot + SLOT) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
      slots[slot + 2] = old[from + 2];
      slots[slot + 3] = old[from + 3];
    }
    this.slots = slots;
  }
}
