import { gatherInto, sequence } from "../columns/arrays.ts";
import { SLACK, viewOf } from "../columns/dictionary.ts";
import { type Kernel, newKernel } from "../kernel.ts";
import { Edits } from "./edits.ts";
import { BitJaro } from "./jaro-score.ts";
import { lengthOf, type Letters, WORD } from "./letters.ts";

/** Pairs handed to the kernel at once. */
const AT_ONCE = 1024;
/** Values of up to so many bytes in all are copied to the kernel once. Of more, each is copied when it is compared. */
const MOST_COPIED = 1 << 23;

// The kernel's memory in bytes, as assembly/spelling.ts describes it.
const [CODES, EDITS, LONGER, SCORES, OFFSETS] = [0, 8, 16, 24, 32].map((at) => at * AT_ONCE);

const IN_ORDER = sequence(2 * AT_ONCE);

/** What is found for each pair of values. */
interface Spelt {
  /** The edits, or -1 if the values differ by one exchange alone. */
  edits: Float64Array;
  longer: Float64Array;
  /** Jaro-Winkler, or NaN if a value is longer than `WORD`. */
  scores: Float64Array;
}

/** Compares values by their edits and by Jaro-Winkler at once. Short values of one-byte symbols go to the kernel. */
export class Spelling {
  private readonly plainEdits: Edits;
  private readonly plainJaro: BitJaro;
  private readonly kernel?: Kernel;
  private readonly whole: boolean;
  /** Where the symbols lie in the kernel's memory. */
  private readonly symbols: number;

  constructor(private readonly letters: Letters) {
    const { symbols, offsets } = letters;
    this.plainEdits = new Edits(letters);
    this.plainJaro = new BitJaro(letters);
    this.whole = symbols.length + offsets.byteLength <= MOST_COPIED;
    this.symbols = OFFSETS + (this.whole ? offsets.byteLength : 4 * (2 * AT_ONCE + 1));
    const room = this.whole ? symbols.length : 2 * AT_ONCE * (WORD + 1);
    this.kernel = symbols instanceof Uint8Array ? newKernel(this.symbols + room + WORD + SLACK) : undefined;
    if (!this.kernel || !this.whole) return;
    new Int32Array(this.kernel.buffer, OFFSETS).set(offsets);
    new Uint8Array(this.kernel.buffer, this.symbols).set(symbols);
  }

  compare(xs: Int32Array, ys: Int32Array, into: Spelt): void {
    const { kernel } = this;
    let tooLong = 0;
    for (let from = 0; kernel && from < xs.length; from += AT_ONCE) {
      const count = Math.min(AT_ONCE, xs.length - from);
      const codes = new Int32Array(kernel.buffer, CODES, 2 * AT_ONCE);
      codes.set(xs.subarray(from, from + count));
      codes.set(ys.subarray(from, from + count), count);
      if (!this.whole) this.copyValues(kernel, codes.subarray(0, 2 * count));
      tooLong += kernel.compareSpellings(count, OFFSETS, this.symbols);
      into.edits.set(new Float64Array(kernel.buffer, EDITS, count), from);
      into.longer.set(new Float64Array(kernel.buffer, LONGER, count), from);
      into.scores.set(new Float64Array(kernel.buffer, SCORES, count), from);
    }
    if (kernel && tooLong === 0) return;
    for (let i = 0; i < xs.length; i++)
      if (!kernel || into.longer[i] > WORD) this.comparePlainly(xs[i], ys[i], into, i);
  }

  private comparePlainly(x: number, y: number, { edits, longer, scores }: Spelt, i: number): void {
    const count = this.plainEdits.between(x, y);
    edits[i] = this.plainEdits.transposed ? -1 : count;
    longer[i] = Math.max(lengthOf(this.letters, x), lengthOf(this.letters, y));
    scores[i] = longer[i] > WORD ? NaN : this.plainJaro.jaroWinkler(x, y);
  }

  /** Makes a dictionary of just these values, and changes `codes` to theirs in it. One that is too long stays so. */
  private copyValues({ buffer }: Kernel, codes: Int32Array): void {
    const { symbols, offsets } = this.letters;
    const places = new Int32Array(buffer, OFFSETS, codes.length + 1);
    gatherInto(places.subarray(1), offsets.subarray(1), codes, codes.length);
    gatherInto(codes, offsets, codes, codes.length);
    const [source, target] = [viewOf(symbols), new DataView(buffer, this.symbols)];
    for (let i = 0, to = 0; i < codes.length; to = places[++i]) {
      const end = (places[i + 1] = to + Math.min(WORD + 1, places[i + 1] - codes[i]));
      for (let from = codes[i]; to < end; from += 8, to += 8) {
        target.setInt32(to, source.getInt32(from, true), true);
        target.setInt32(to + 4, source.getInt32(from + 4, true), true);
      }
    }
    codes.set(IN_ORDER.subarray(0, codes.length));
  }
}
