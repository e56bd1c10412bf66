import { lengthOf, type Letters, Positions, symbolsOf, WORD } from "./letters.ts";

/** Levenshtein's distance, by the plain recurrence. */
export function editDistance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const row = Int32Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    let diagonal = row[0]++;
    for (let j = 1; j <= b.length; j++) {
      const above = row[j];
      row[j] = Math.min(above + 1, row[j - 1] + 1, diagonal + (a[i] === b[j - 1] ? 0 : 1));
      diagonal = above;
    }
  }
  return row[b.length];
}

/** Levenshtein's distance between two codes, by Myers (1999) in the form of Hyyrö (2003). */
export class MyersDistance {
  private readonly positions: Positions;

  constructor(private readonly letters: Letters) {
    this.positions = new Positions(letters);
  }

  between(x: number, y: number): number {
    const { letters } = this;
    const length = lengthOf(letters, x);
    if (length > WORD && lengthOf(letters, y) <= WORD) return this.between(y, x);
    if (length > WORD || length === 0) return editDistance(symbolsOf(letters, x), symbolsOf(letters, y));
    this.positions.set(x);
    const { masks } = this.positions;
    const { symbols, offsets } = letters;
    const last = length - 1;
    let up = -1;
    let down = 0;
    let distance = length;
    for (let i = offsets[y], end = offsets[y + 1]; i < end; i++) {
      const equal = masks[symbols[i]];
      const diagonal = (((equal & up) + up) ^ up) | equal | down;
      const plus = down | ~(diagonal | up);
      const minus = up & diagonal;
      distance += ((plus >>> last) & 1) - ((minus >>> last) & 1);
      const shifted = (plus << 1) | 1;
      up = (minus << 1) | ~(diagonal | shifted);
      down = shifted & diagonal;
    }
    return distance;
  }
}
