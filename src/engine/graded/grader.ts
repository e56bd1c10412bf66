import type { Dictionary } from "../columns/dictionary.ts";
import { valueHashes } from "../columns/sample.ts";
import type { Feature } from "./features.ts";
import { slipBetween } from "./kinds/edits.ts";
import { EXACT, type Kind, SWAPPED } from "./kinds/kind.ts";
import { findKind } from "./kinds/registry.ts";

/** The level of a pair in which a value is missing. It is no evidence either way. */
export const MISSING = 15;

const prepared = new WeakMap<Dictionary, Map<string, ReturnType<Kind["grader"]>>>();

function graderOf({ kind, values: { dictionary } }: Feature): ReturnType<Kind["grader"]> {
  const known = prepared.get(dictionary) ?? new Map();
  prepared.set(dictionary, known);
  if (!known.has(kind)) known.set(kind, findKind(kind).grader(dictionary));
  return known.get(kind);
}

/** Gives pairs their level on each variable. */
export class Grader {
  /** The levels of the pair graded last. */
  readonly levels: Uint8Array;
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

  /** One value found in the other column counts once, for the first variable that it can help; a full swap counts twice. */
  private gradeSwap(i: number, j: number, a: number, b: number): void {
    const { levels, features, hashes } = this;
    if (levels[i] <= 2 || levels[j] <= 2) return;
    const first = features[i].values;
    const second = features[j].values;
    const forward = first.a[a] >= 0 && second.b[b] >= 0 && hashes[i][first.a[a]] === hashes[j][second.b[b]];
    const backward = second.a[a] >= 0 && first.b[b] >= 0 && hashes[j][second.a[a]] === hashes[i][first.b[b]];
    if (!forward && !backward) return;
    const both =
      (forward && backward) ||
      (forward
        ? areClose(second.dictionary, second.a[a], first.dictionary, first.b[b])
        : areClose(first.dictionary, first.a[a], second.dictionary, second.b[b]));
    if (both) levels[i] = levels[j] = SWAPPED;
    else levels[levels[i] === MISSING && levels[j] !== MISSING ? j : i] = SWAPPED;
  }
}

function areClose(first: Dictionary, x: number, second: Dictionary, y: number): boolean {
  if (x < 0 || y < 0) return false;
  const [fromX, toX, fromY, toY] = [
    first.offsets[x],
    first.offsets[x + 1],
    second.offsets[y],
    second.offsets[y + 1],
  ];
  return slipBetween(first.bytes, fromX, toX, second.bytes, fromY, toY) >= 0;
}
