import { viewOf } from "../columns/dictionary.ts";
import { Edits } from "./edits.ts";
import { BitJaro } from "./jaro-score.ts";
import { type Kernel, newKernel } from "./kernel.ts";
import { type Letters, WORD } from "./letters.ts";

// The memory of the kernel in words, as assembly/spelling.ts describes it.
const FIRST = 0;
const SECOND = 8;
const EDITS = 16;

/** Compares two values by their edits and by Jaro-Winkler at once. Short values of one-byte symbols go to the kernel. */
export class Spelling {
  /** Of the pair last compared: its edits, whether those are one exchange alone, and the greater length. */
  edits = 0;
  transposed = false;
  longer = 0;
  private readonly plainEdits: Edits;
  private readonly plainJaro: BitJaro;
  private readonly kernel?: Kernel;
  private readonly memory: Int32Array;
  private readonly view: DataView;

  constructor(private readonly letters: Letters) {
    const { symbols } = letters;
    this.plainEdits = new Edits(letters);
    this.plainJaro = new BitJaro(letters);
    this.kernel = symbols instanceof Uint8Array ? newKernel(4 * (EDITS + 1)) : undefined;
    this.memory = new Int32Array(this.kernel?.buffer ?? new ArrayBuffer(0));
    this.view = viewOf(symbols);
  }

  /** Gives the Jaro-Winkler score, or NaN if a value is longer than `WORD`. */
  compare(x: number, y: number): number {
    const { offsets } = this.letters;
    const lengthX = offsets[x + 1] - offsets[x];
    const lengthY = offsets[y + 1] - offsets[y];
    this.longer = Math.max(lengthX, lengthY);
    if (!this.kernel || this.longer > WORD || lengthX === 0) {
      this.edits = this.plainEdits.between(x, y);
      this.transposed = this.plainEdits.transposed;
      return this.longer > WORD ? NaN : this.plainJaro.jaroWinkler(x, y);
    }
    this.copy(offsets[x], FIRST);
    this.copy(offsets[y], SECOND);
    if (lengthX > 16) this.copy(offsets[x] + 16, FIRST + 4);
    if (lengthY > 16) this.copy(offsets[y] + 16, SECOND + 4);
    const score = this.kernel.compareSpellings(lengthX, lengthY);
    this.edits = Math.abs(this.memory[EDITS]);
    this.transposed = this.memory[EDITS] < 0;
    return score;
  }

  private copy(from: number, to: number): void {
    const { memory, view } = this;
    memory[to] = view.getInt32(from, true);
    memory[to + 1] = view.getInt32(from + 4, true);
    memory[to + 2] = view.getInt32(from + 8, true);
    memory[to + 3] = view.getInt32(from + 12, true);
  }
}
