import { sequence } from "./arrays.ts";

/** Up to so many items are sorted by insertion. */
const FEW = 40;
/** From so many on, wide digits pay for their larger table of counts. */
const MANY = 2048;
const [NARROW_BITS, WIDE_BITS] = [8, 11];

interface Items {
  words: Int32Array;
  order: Int32Array;
}

const next = new Int32Array(1 << WIDE_BITS);

/** Sorts ranges of unsigned 32-bit words in place, and moves the entries of `order` with them. */
export class WordSorter {
  private readonly items: Items;
  private readonly spare: Items;

  constructor(words: Int32Array, order: Int32Array) {
    this.items = { words, order };
    this.spare = { words: new Int32Array(words.length), order: new Int32Array(words.length) };
  }

  sort(from: number, to: number): void {
    if (to - from <= FEW) return insertEach(this.items, from, to);
    const bits = to - from < MANY ? NARROW_BITS : WIDE_BITS;
    const mask = (1 << bits) - 1;
    const varying = varyingBits(this.items.words, from, to);
    let { items: source, spare: target } = this;
    for (let shift = 0; shift < 32; shift += bits) {
      if (((varying >>> shift) & mask) === 0) continue;
      next.fill(0, 0, mask + 1);
      countDigits(source.words, from, to, shift, mask);
      startsFrom(from, mask);
      placeByDigit(source, target, from, to, shift, mask);
      [source, target] = [target, source];
    }
    if (source === this.items) return;
    target.words.set(source.words.subarray(from, to), from);
    target.order.set(source.order.subarray(from, to), from);
  }
}

/** The stable order that sorts integers, taken as unsigned. */
export function risingOrder(values: Int32Array): Int32Array {
  const order = sequence(values.length);
  new WordSorter(values.slice(), order).sort(0, values.length);
  return order;
}

function insertEach({ words, order }: Items, from: number, to: number): void {
  for (let i = from + 1; i < to; i++) {
    const word = words[i];
    const item = order[i];
    let j = i;
    for (; j > from && words[j - 1] >>> 0 > word >>> 0; j--) {
      words[j] = words[j - 1];
      order[j] = order[j - 1];
    }
    words[j] = word;
    order[j] = item;
  }
}

function varyingBits(words: Int32Array, from: number, to: number): number {
  const first = words[from];
  let varying = 0;
  for (let i = from; i < to; i++) varying |= words[i] ^ first;
  return varying;
}

function countDigits(words: Int32Array, from: number, to: number, shift: number, mask: number): void {
  for (let i = from; i < to; i++) next[(words[i] >>> shift) & mask]++;
}

/** Turns the count of each digit into the place of its first item. */
function startsFrom(place: number, lastDigit: number): void {
  for (let digit = 0; digit <= lastDigit; digit++) {
    const count = next[digit];
    next[digit] = place;
    place += count;
  }
}

function placeByDigit(
  source: Items,
  target: Items,
  from: number,
  to: number,
  shift: number,
  mask: number,
): void {
  const { words, order } = source;
  const { words: placedWords, order: placedOrder } = target;
  for (let i = from; i < to; i++) {
    const at = next[(words[i] >>> shift) & mask]++;
    placedWords[at] = words[i];
    placedOrder[at] = order[i];
  }
}
