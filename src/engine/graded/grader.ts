import type { Dictionary } from "../columns/dictionary.ts";
import { valueHashes } from "../columns/sample.ts";
import type { Feature } from "./features.ts";
import { slipBetween } from "./kinds/edits.ts";
import { EXACT, type Kind, ONE_EDIT, SWAPPED } from "./kinds/kind.ts";
import { findKind } from "./kinds/registry.ts";

/** The level of a pair in which a value is missing. It is no evidence either way. */
export const MISSING = 15;

const prepared = new WeakMap<Dictionary, Map<string, ReturnType<Kind["grader"]>>>();

export function graderOf({ kind, values: { dictionary } }: Feature): ReturnType<Kind["grader"]> {
  const known = prepared.get(dictionary) ?? new Map();
  prepared.set(dictionary, known);
  if (!known.has(kind)) known.set(kind, findKind(kind).grader(dictionary));
  return known.get(kind);
}

/** Gives pairs their level on each variable. */
export class Grader {
  /** The levels of the pair graded last. */
  readonly levels: Uint8Array;
  /** What the look-ahead reads add up to; kept so that the compiler keeps those reads. */
  touched = 0;
  private places = new Int32Array(0);
  private readonly graders: ReturnType<Kind["grader"]>[];
  private readonly hashes: Int32Array[];
  private readonly swaps: [number, number][];

  constructor(private readonly features: readonly Feature[]) {
    this.levels = new Uint8Array(features.length);
    this.graders = features.map(graderOf);
    this.hashes = features.map(({ swap, values }) =>
      swap < 0 ? new Int32Array() : valueHashes(values.dictionary),
    );
    this.swaps = features.flatMap(({ swap }, i): [number, number][] => (swap > i ? [[i, swap]] : []));
  }

  /** Reads what some pairs will need in loops of its own, where the cache misses overlap. */
  readAhead(as: Int32Array, bs: Int32Array, count: number): void {
    const places = (this.places = this.places.length < 2 * count ? new Int32Array(2 * count) : this.places);
    let sum = 0;
    for (const { values, commonness } of this.features) {
      const { offsets, bytes } = values.dictionary;
      for (let i = 0; i < count; i++) places[count + i] = values.b[bs[i]];
      if (values.size < 4096) continue;
      let unequal = 0;
      for (let i = 0; i < count; i++) {
        const x = values.a[as[i]];
        const y = places[count + i];
        if ((x | y) < 0) continue;
        if (x === y) sum += commonness[x];
        else {
          places[unequal++] = x;
          places[unequal++] = y;
        }
      }
      for (let i = 0; i < unequal; i++) places[i] = offsets[places[i]];
      for (let i = 0; i < unequal; i++) sum += bytes[places[i]];
    }
    this.touched += sum;
  }

  /** The pair's pattern: a number that stands for all its levels. */
  grade(a: number, b: number): number {
    const { features, levels, graders, swaps } = this;
    for (let i = 0; i < features.length; i++) {
      const { values } = features[i];
      const x = values.a[a];
      const y = values.b[b];
      levels[i] = (x | y) < 0 ? MISSING : x === y ? EXACT : graders[i](x, y);
    }
    for (let i = 0; i < swaps.length; i++) this.gradeSwap(swaps[i][0], swaps[i][1], a, b);
    let pattern = 0;
    for (let i = 0; i < levels.length; i++) pattern = 16 * pattern + levels[i];
    return pattern;
  }

  /** A swap is one event, so it goes to one variable. The other counts as one edit, or as missing. */
  private gradeSwap(i: number, j: number, a: number, b: number): void {
    const { levels, features, hashes } = this;
    if (levels[i] <= ONE_EDIT || levels[j] <= ONE_EDIT) return;
    const first = features[i].values;
    const second = features[j].values;
    const [x1, x2, y1, y2] = [first.a[a], second.a[a], first.b[b], second.b[b]];
    const forward = (x1 | y2) >= 0 && hashes[i][x1] === hashes[j][y2];
    const backward = (x2 | y1) >= 0 && hashes[j][x2] === hashes[i][y1];
    if (!forward && !backward) return;
    if ((x1 | x2 | y1 | y2) < 0) {
      levels[i] = SWAPPED;
      levels[j] = MISSING;
    } else if (
      forward
        ? areClose(second.dictionary, x2, first.dictionary, y1)
        : areClose(first.dictionary, x1, second.dictionary, y2)
    ) {
      levels[i] = SWAPPED;
      levels[j] = ONE_EDIT;
    }
  }
}

/** Equal, or one slip apart. */
function areClose(first: Dictionary, x: number, second: Dictionary, y: number): boolean {
  const [fromX, toX, fromY, toY] = [
    first.offsets[x],
    first.offsets[x + 1],
    second.offsets[y],
    second.offsets[y + 1],
  ];
  return slipBetween(first.bytes, fromX, toX, second.bytes, fromY, toY) >= 0;
}
