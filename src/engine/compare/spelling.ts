import { gatherInto, prefetch } from "../columns/arrays.ts";
import { viewOf } from "../columns/dictionary.ts";
import { Edits } from "./edits.ts";
import { BitJaro } from "./jaro-score.ts";
import { type Kernel, newKernel } from "../kernel.ts";
import { type Letters, WORD } from "./letters.ts";

// The memory of the kernel in words, as assembly/spelling.ts describes it.
const PAIR = 20;
const SECOND = 8;
const LENGTHS = 16;
const EDITS = 0;
const SCORE = 18;
/** Pairs handed to the kernel at once, which fit the processor's first cache. */
const AT_ONCE = 256;
const starts = new Int32Array(AT_ONCE);

function copy(view: DataView, from: number, words: Int32Array, to: number): void {
  words[to] = view.getInt32(from, true);
  words[to + 1] = view.getInt32(from + 4, true);
  words[to + 2] = view.getInt32(from + 8, true);
  words[to + 3] = view.getInt32(from + 12, true);
}

/** What is found for each pair of values. */
export interface Spelt {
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
  private readonly words: Int32Array;
  private readonly floats: Float64Array;

  constructor(private readonly letters: Letters) {
    this.plainEdits = new Edits(letters);
    this.plainJaro = new BitJaro(letters);
    this.kernel = letters.symbols instanceof Uint8Array ? newKernel(4 * PAIR * AT_ONCE) : undefined;
    this.words = new Int32Array(this.kernel?.buffer ?? new ArrayBuffer(4 * PAIR * AT_ONCE));
    this.floats = new Float64Array(this.words.buffer);
  }

  compare(xs: Int32Array, ys: Int32Array, into: Spelt): void {
    for (let from = 0; from < xs.length; from += AT_ONCE) {
      const to = Math.min(xs.length, from + AT_ONCE);
      this.load(xs.subarray(from, to), 0);
      this.load(ys.subarray(from, to), 1);
      this.kernel?.compareSpellings(to - from);
      this.collect(xs, ys, from, to, into);
    }
  }

  /** Copies the first or the second value of each pair. Each lookup has its own loop, so that its cache misses overlap. */
  private load(codes: Int32Array, second: number): void {
    const { words } = this;
    const { symbols, offsets } = this.letters;
    gatherInto(starts, offsets, codes, codes.length);
    for (let i = 0; i < codes.length; i++)
      words[PAIR * i + LENGTHS + second] = offsets[codes[i] + 1] - starts[i];
    if (!this.kernel) return;
    prefetch(symbols as Uint8Array, starts, codes.length);
    const view = viewOf(symbols);
    for (let i = 0; i < codes.length; i++) {
      const at = PAIR * i + SECOND * second;
      copy(view, starts[i], words, at);
      if (words[PAIR * i + LENGTHS + second] > 16) copy(view, starts[i] + 16, words, at + 4);
    }
  }

  private collect(xs: Int32Array, ys: Int32Array, from: number, to: number, into: Spelt): void {
    const { words, floats, plainEdits } = this;
    const { edits, longer, scores } = into;
    for (let i = from, at = 0; i < to; i++, at += PAIR) {
      longer[i] = Math.max(words[at + LENGTHS], words[at + LENGTHS + 1]);
      if (this.kernel && longer[i] <= WORD) {
        edits[i] = words[at + EDITS];
        scores[i] = floats[(at + SCORE) >> 1];
        continue;
      }
      const count = plainEdits.between(xs[i], ys[i]);
      edits[i] = plainEdits.transposed ? -1 : count;
      scores[i] = longer[i] > WORD ? NaN : this.plainJaro.jaroWinkler(xs[i], ys[i]);
    }
  }
}
