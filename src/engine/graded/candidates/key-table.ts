import { gather } from "../../columns/arrays.ts";
import { mix } from "../../random.ts";

/** A hash of each row's codes on several columns; 0 where one is missing. `rows` are the rows, if not all. */
export function keyHashes(columns: readonly Int32Array[], count: number, rows?: Int32Array): Int32Array {
  const hashes = new Int32Array(count).fill(1);
  for (const codes of columns) mixIn(hashes, rows ? gather(codes, rows) : codes);
  return hashes;
}

function mixIn(hashes: Int32Array, codes: Int32Array): void {
  for (let i = 0; i < hashes.length; i++) {
    const code = codes[i];
    const hash = hashes[i];
    hashes[i] = code < 0 || hash === 0 ? 0 : mix((hash + Math.imul(code + 1, 0x9e3779b1)) | 0) || 1;
  }
}

/** A sample of records, found by the hash of their key. Small enough to stay in cache while a whole file goes by. */
export class KeyTable {
  /** For each member, the next with the same hash, or -1; and how many there are from it on. */
  private readonly next: Int32Array;
  readonly following: Int32Array;
  private readonly slots: Int32Array;

  constructor(private readonly hashes: Int32Array) {
    this.slots = new Int32Array(8 << (32 - Math.clz32(hashes.length))).fill(-1);
    this.next = new Int32Array(hashes.length);
    this.following = new Int32Array(hashes.length);
    for (let member = 0; member < hashes.length; member++) {
      if (hashes[member] === 0) continue;
      const slot = this.slotOf(hashes[member]);
      const earlier = (this.next[member] = this.slots[slot]);
      this.following[member] = 1 + (earlier < 0 ? 0 : this.following[earlier]);
      this.slots[slot] = member;
    }
  }

  /** Visits each pair of a member and one of `others` that have the same hash. */
  eachPair(others: Int32Array, visit: (member: number, other: number) => void): void {
    for (let i = 0; i < others.length; i++)
      for (let member = this.first(others[i]); member >= 0; member = this.next[member]) visit(member, i);
  }

  /** The number of those pairs. */
  pairsWith(others: Int32Array): number {
    let pairs = 0;
    for (let i = 0; i < others.length; i++) {
      const member = this.first(others[i]);
      if (member >= 0) pairs += this.following[member];
    }
    return pairs;
  }

  /** The first member with this hash, or -1. */
  private first(hash: number): number {
    return this.slots[this.slotOf(hash)];
  }

  private slotOf(hash: number): number {
    const { slots, hashes } = this;
    let slot = hash & (slots.length - 1);
    while (slots[slot] >= 0 && hashes[slots[slot]] !== hash) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}
