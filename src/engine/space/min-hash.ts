import { FOREST } from "../graded/constants.ts";
import { mix } from "../random.ts";
import type { Task } from "../worker-pool.ts";
import type { Sparse } from "./record-vectors.ts";

// Weighted MinHash (Ertl 2020, ProbMinHash). Each token of a record arrives again and again, at a rate in proportion to
// its weight, and each time in one of the cells. The times and cells depend on the token alone. A cell keeps a hash of
// the first token to arrive, so two records are equal in it about as often as the share of their weight that is common.

/** A signature has this many cells of one byte, and fills one line of the cache. */
export const CELLS = 64;
export const SIGNED_PER_PART = 4096;

/** Waiting times at a rate of 1, by quantile. */
const WAITS = new Float32Array(4096).map((_, i) => -Math.log((i + 0.5) / 4096));

interface Signing {
  /** The vector of each value, and each record's code, for every variable. */
  vectors: readonly Sparse[];
  columns: readonly Int32Array[];
  /** Where each record's signature goes; -1 for a record with no value. */
  places: Int32Array;
  into: Uint8Array;
}

const firstTimes = new Float32Array(CELLS);

/** Lets a token arrive, `wait` apart on average, for as long as it could still be the first in a cell. */
function arrive(token: number, wait: number, signatures: Uint8Array, at: number): void {
  for (let state = mix(token), time = 0; ;) {
    const draw = mix((state = (state + 0x9e3779b9) | 0));
    time += wait * WAITS[draw & 4095];
    if (time > FOREST.arrivals * CELLS) return;
    const cell = (draw >>> 12) & (CELLS - 1);
    if (time >= firstTimes[cell]) continue;
    firstTimes[cell] = time;
    signatures[at + cell] = draw >>> 24;
  }
}

function sign({ vectors, columns, places, into }: Signing, row: number): void {
  let total = 0;
  for (let j = 0; j < vectors.length; j++) {
    const { starts, weights } = vectors[j];
    const code = columns[j][row];
    if (code >= 0) for (let k = starts[code]; k < starts[code + 1]; k++) total += weights[k];
  }
  firstTimes.fill(Infinity);
  for (let j = 0; j < vectors.length; j++) {
    const { starts, indexes, weights } = vectors[j];
    const code = columns[j][row];
    if (code < 0) continue;
    for (let k = starts[code]; k < starts[code + 1]; k++)
      arrive(indexes[k], total / weights[k], into, CELLS * places[row]);
  }
}

export const signTask: Task<Signing, void> = {
  name: "sign records",
  run(signing, share) {
    for (const part of share.parts) {
      const end = Math.min((part + 1) * SIGNED_PER_PART, signing.places.length);
      for (let row = part * SIGNED_PER_PART; row < end; row++)
        if (signing.places[row] >= 0) sign(signing, row);
      share.advance(1);
    }
  },
};

/** The cells in which two signatures are equal. They are read four cells at a time. */
export function equalCells(signatures: Int32Array, first: number, second: number): number {
  let unequal = 0;
  for (let i = first * (CELLS / 4), j = second * (CELLS / 4), end = i + CELLS / 4; i < end; i++, j++) {
    const difference = signatures[i] ^ signatures[j];
    // Each byte of the sum counts the bytes in its position that are not zero.
    unequal += ((((difference & 0x7f7f7f7f) + 0x7f7f7f7f) | difference) >>> 7) & 0x01010101;
  }
  return CELLS - (Math.imul(unequal, 0x01010101) >>> 24);
}
