import { popcount } from "../columns/arrays.ts";
import { type Letters, Positions, symbolsOf, WORD } from "./letters.ts";

/** RELAIS counts a common prefix up to this length; the textbook stops at 4. */
export const LONGEST_PREFIX = 6;

const combine = (common: number, misplaced: number, lengthA: number, lengthB: number): number =>
  common === 0 ? 0 : (common / lengthA + common / lengthB + (common - (misplaced >> 1)) / common) / 3;

/** Jaro's similarity with the window of RELAIS, which is half the shorter length, rounded up. */
export function plainJaro(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const window = (Math.min(a.length, b.length) + 1) >> 1;
  const taken = new Uint8Array(b.length);
  const common = [];
  for (let i = 0; i < a.length; i++) {
    for (let j = Math.max(0, i - window); j <= i + window && j < b.length; j++) {
      if (taken[j] || a[i] !== b[j]) continue;
      taken[j] = 1;
      common.push(a[i]);
      break;
    }
  }
  let misplaced = 0;
  for (let j = 0, k = 0; j < b.length; j++) if (taken[j] && b[j] !== common[k++]) misplaced++;
  return combine(common.length, misplaced, a.length, b.length);
}

const withPrefix = (jaro: number, prefix: number): number => jaro + 0.1 * prefix * (1 - jaro);

export function plainJaroWinkler(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let prefix = 0;
  while (prefix < Math.min(LONGEST_PREFIX, a.length, b.length) && a[prefix] === b[prefix]) prefix++;
  return withPrefix(plainJaro(a, b), prefix);
}

/**
 * Bit-parallel `plainJaro` and `plainJaroWinkler` for two dictionary codes: each character's partner is found
 * with one mask operation. The outer loop runs over the second value, not the first, which gives the same
 * score because the greedy pairing is symmetric.
 */
export class BitJaro {
  private readonly positions: Positions;

  constructor(private readonly letters: Letters) {
    this.positions = new Positions(letters);
  }

  jaro(x: number, y: number): number {
    const { symbols, offsets } = this.letters;
    const startY = offsets[y];
    const lengthX = offsets[x + 1] - offsets[x];
    const lengthY = offsets[y + 1] - startY;
    if (lengthX > WORD || lengthY > WORD)
      return plainJaro(symbolsOf(this.letters, x), symbolsOf(this.letters, y));
    this.positions.set(x);
    const { masks } = this.positions;
    const window = (Math.min(lengthX, lengthY) + 1) >> 1;
    let reach = (2 << window) - 1;
    let takenX = 0;
    let takenY = 0;
    for (let j = 0; j < lengthY; j++) {
      const free = masks[symbols[startY + j]] & reach & ~takenX;
      const negated = (0 - free) | 0;
      takenX |= free & negated;
      takenY |= ((free | negated) >>> 31) << j;
      reach = (reach << 1) | ((j - window) >>> 31);
    }
    const common = popcount(takenX);
    let misplaced = 0;
    while (takenY !== 0) {
      const lowestX = takenX & (0 - takenX);
      const lowestY = takenY & (0 - takenY);
      misplaced += Math.clz32(masks[symbols[startY + 31 - Math.clz32(lowestY)]] & lowestX) >> 5;
      takenX ^= lowestX;
      takenY ^= lowestY;
    }
    return combine(common, misplaced, lengthX, lengthY);
  }

  jaroWinkler(x: number, y: number): number {
    const { symbols, offsets } = this.letters;
    const startX = offsets[x];
    const startY = offsets[y];
    const most = Math.min(LONGEST_PREFIX, offsets[x + 1] - startX, offsets[y + 1] - startY);
    let prefix = 0;
    while (prefix < most && symbols[startX + prefix] === symbols[startY + prefix]) prefix++;
    return withPrefix(this.jaro(x, y), prefix);
  }
}
