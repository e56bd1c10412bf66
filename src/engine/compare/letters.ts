import { IntList } from "../columns/arrays.ts";
import { type Dictionary, isAscii, SLACK, valuesOf } from "../columns/dictionary.ts";

/**
 * A dictionary's values as runs of small integers, one for each character (or word, or gram).
 * The value with code c is `symbols[offsets[c] .. offsets[c + 1]]`, and every symbol is below `alphabet`.
 * Symbols of one byte are followed by `SLACK`.
 */
export interface Letters {
  symbols: Uint8Array | Int32Array;
  offsets: Int32Array;
  alphabet: number;
}

export function codePoints(text: string): number[] {
  const points = [];
  for (const character of text) points.push(character.codePointAt(0) ?? 0);
  return points;
}

export function lettersOf(dictionary: Dictionary): Letters {
  if (isAscii(dictionary)) return { symbols: dictionary.bytes, offsets: dictionary.offsets, alphabet: 128 };
  return spell(dictionary, (value) => value);
}

/** The low byte of each symbol, with `SLACK` after the last. */
export function lowBytes(symbols: Int32Array): Uint8Array {
  const bytes = new Uint8Array(symbols.length + SLACK);
  bytes.set(symbols);
  return bytes;
}

/** Numbers the pieces into which `split` cuts each value. */
export function spell<Piece>(dictionary: Dictionary, split: (value: string) => Iterable<Piece>): Letters {
  const numbers = new Map<Piece, number>();
  const symbols = new IntList();
  const offsets = new Int32Array(dictionary.size + 1);
  valuesOf(dictionary).forEach((value, code) => {
    for (const piece of split(value)) {
      let symbol = numbers.get(piece);
      if (symbol === undefined) numbers.set(piece, (symbol = numbers.size));
      symbols.push(symbol);
    }
    offsets[code + 1] = symbols.length;
  });
  return {
    symbols: numbers.size <= 256 ? lowBytes(symbols.view()) : symbols.view(),
    offsets,
    alphabet: numbers.size,
  };
}

export const lengthOf = ({ offsets }: Letters, code: number): number => offsets[code + 1] - offsets[code];

export const symbolsOf = ({ symbols, offsets }: Letters, code: number): ArrayLike<number> =>
  symbols.subarray(offsets[code], offsets[code + 1]);

/** The longest value that the bit-parallel kernels take. */
export const WORD = 32;

/** For one value of at most `WORD` symbols, the positions at which each symbol stands, as bits. */
export class Positions {
  readonly masks: Int32Array;
  private code = -1;

  constructor(private readonly letters: Letters) {
    this.masks = new Int32Array(letters.alphabet);
  }

  set(code: number): void {
    if (code === this.code) return;
    const { masks } = this;
    const { symbols, offsets } = this.letters;
    if (this.code >= 0)
      for (let i = offsets[this.code], end = offsets[this.code + 1]; i < end; i++) masks[symbols[i]] = 0;
    for (let i = offsets[code], end = offsets[code + 1], bit = 1; i < end; i++, bit <<= 1)
      masks[symbols[i]] |= bit;
    this.code = code;
  }
}
