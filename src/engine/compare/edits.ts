import { type Letters, WORD } from "./letters.ts";

/**
 * The edits between two values, where exchanging two neighbouring characters is one edit (optimal string alignment).
 * Bit-parallel, after Hyyrö (2003). What the values share at either end is set aside, and the rest cut to `WORD` characters.
 */
export class Edits {
  /** Whether the pair last compared differs by one exchange alone. */
  transposed = false;
  private readonly masks: Int32Array;

  constructor(private readonly letters: Letters) {
    this.masks = new Int32Array(letters.alphabet);
  }

  between(x: number, y: number): number {
    const { masks } = this;
    const { symbols, offsets } = this.letters;
    let fromX = offsets[x];
    let fromY = offsets[y];
    let toX = offsets[x + 1];
    let toY = offsets[y + 1];
    for (; fromX < toX && fromY < toY && symbols[fromX] === symbols[fromY]; fromY++) fromX++;
    for (; fromX < toX && fromY < toY && symbols[toX - 1] === symbols[toY - 1]; toY--) toX--;
    this.transposed = false;
    if (fromX === toX || fromY === toY) return toX - fromX + toY - fromY;
    const beyond = Math.max(0, toX - fromX - WORD, toY - fromY - WORD);
    toX = Math.min(toX, fromX + WORD);
    toY = Math.min(toY, fromY + WORD);
    for (let i = fromX; i < toX; i++) masks[symbols[i]] |= 1 << (i - fromX);
    const last = toX - fromX - 1;
    let up = -1;
    let down = 0;
    let diagonal = 0;
    let equalBefore = 0;
    let distance = last + 1;
    for (let j = fromY; j < toY; j++) {
      const equal = masks[symbols[j]];
      const exchanged = ((~diagonal & equal) << 1) & equalBefore;
      diagonal = (((equal & up) + up) ^ up) | equal | down | exchanged;
      const plus = down | ~(diagonal | up);
      distance += ((plus >>> last) & 1) - (((up & diagonal) >>> last) & 1);
      const shifted = (plus << 1) | 1;
      up = ((up & diagonal) << 1) | ~(diagonal | shifted);
      down = shifted & diagonal;
      equalBefore = equal;
    }
    for (let i = fromX; i < toX; i++) masks[symbols[i]] = 0;
    this.transposed = distance === 1 && last === 1;
    return distance + beyond;
  }
}
