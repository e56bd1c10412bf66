import type { Letters } from "./letters.ts";

/**
 * Counts the symbols that two values share. The symbol counts of one value are cached, so comparing it with
 * many others counts its symbols only once.
 */
export class Overlap {
  private readonly counts: Int32Array;
  private readonly used: Int32Array;
  private code = -1;

  constructor(private readonly letters: Letters) {
    this.counts = new Int32Array(letters.alphabet);
    this.used = new Int32Array(letters.alphabet);
  }

  /** The size of the intersection, as multisets. */
  common(x: number, y: number): number {
    this.mark(x);
    const { counts, used } = this;
    const { symbols, offsets } = this.letters;
    const end = offsets[y + 1];
    let common = 0;
    for (let i = offsets[y]; i < end; i++) if (used[symbols[i]]++ < counts[symbols[i]]) common++;
    for (let i = offsets[y]; i < end; i++) used[symbols[i]] = 0;
    return common;
  }

  /** How many symbols of `part`, repeats included, occur anywhere in `whole`. */
  included(part: number, whole: number): number {
    const { counts } = this;
    const { symbols, offsets } = this.letters;
    this.mark(whole);
    let found = 0;
    for (let i = offsets[part], end = offsets[part + 1]; i < end; i++) if (counts[symbols[i]] > 0) found++;
    return found;
  }

  private mark(code: number): void {
    if (code === this.code) return;
    const { counts } = this;
    const { symbols, offsets } = this.letters;
    if (this.code >= 0)
      for (let i = offsets[this.code], end = offsets[this.code + 1]; i < end; i++) counts[symbols[i]] = 0;
    for (let i = offsets[code], end = offsets[code + 1]; i < end; i++) counts[symbols[i]]++;
    this.code = code;
  }
}

/** The size of the intersection of two multisets. */
export function plainCommon(a: readonly string[], b: readonly string[]): number {
  const left = new Map<string, number>();
  for (const piece of a) left.set(piece, (left.get(piece) ?? 0) + 1);
  return b.filter((piece) => {
    const count = left.get(piece) ?? 0;
    left.set(piece, count - 1);
    return count > 0;
  }).length;
}
