import { sharedInts } from "../columns/arrays.ts";
import { valueOf } from "../columns/dictionary.ts";
import { combineKeys, groupRows, type Key, pairsInBlock } from "../columns/key.ts";
import type { Linkage } from "../columns/linkage.ts";
import type { Variable } from "../columns/variable.ts";
import type { BlockLayout, Pass } from "./layout.ts";
import type { Space } from "./method.ts";
import { TILE_ROWS } from "./visit.ts";

const PAIRS_PER_PART = 1 << 20;
/** The overhead of handling one record, as a number of pair comparisons that take as long. */
const RECORD_COST = 32;
/** A pass counts as having small blocks if it averages at most this many pairs for each record of A. */
const SMALL_BLOCK = 32;
const ROWS_PER_PART = 2048;

/** The key of the named variables. With none, all records share it. */
export function keyOf(linkage: Linkage, names: readonly string[]): Key {
  if (names.length > 0) return combineKeys(names.map((name) => linkage.variable(name)));
  const a = sharedInts(linkage.a.keys.length);
  return { a, b: linkage.deduplicate ? a : sharedInts(linkage.b.keys.length), size: 1 };
}

export function passOf(key: Key, deduplicate: boolean): Pass {
  const a = groupRows(key.a, key.size);
  const b = deduplicate ? a : groupRows(key.b, key.size);
  return { key, a, b, pairs: pairsInBlocks(a.starts, b.starts, deduplicate) };
}

function pairsInBlocks(inA: Int32Array, inB: Int32Array, deduplicate: boolean): number {
  let pairs = 0;
  for (let block = 1; block < inA.length; block++)
    pairs += pairsInBlock(inA[block] - inA[block - 1], inB[block] - inB[block - 1], deduplicate);
  return pairs;
}

export function blockSpace(
  passes: Pass[],
  deduplicate: boolean,
  grouped = false,
): Space & { layout: BlockLayout } {
  const parts =
    cutByRow(passes) ??
    passes.flatMap((pass, index) => cut(pass).map((range) => ({ pass: index, ...range })));
  const keyless = (side: "a" | "b"): number => countKeyless(passes.map((pass) => pass.key[side]));
  return {
    layout: { kind: "blocks", deduplicate, passes, parts, grouped },
    keyless: { a: keyless("a"), b: keyless("b") },
  };
}

/** The number of records that have none of the keys. */
export function countKeyless(keys: readonly Int32Array[]): number {
  const first = keys[0] ?? [];
  let count = 0;
  for (let row = 0; row < first.length; row++) if (first[row] < 0 && isKeyless(keys, row)) count++;
  return count;
}

const isKeyless = (keys: readonly Int32Array[], row: number): boolean =>
  keys.every((codes) => codes[row] < 0);

/**
 * Cuts the work into ranges of A's rows, for `visitRows`. That is faster only if there are several passes and
 * all have small blocks; otherwise the result is undefined.
 */
function cutByRow(passes: readonly Pass[]): { from: number; to: number }[] | undefined {
  const records = passes[0]?.key.a.length;
  if (passes.length < 2 || passes.some(({ pairs }) => pairs > SMALL_BLOCK * records)) return undefined;
  return Array.from({ length: Math.ceil(records / ROWS_PER_PART) }, (_, part) => {
    return { from: part * ROWS_PER_PART, to: Math.min(records, (part + 1) * ROWS_PER_PART) };
  });
}

/** Cuts a pass into parts of similar work: runs of small blocks, or strips of a large one. */
function cut({ key, a, b }: Pass): { from: number; to: number }[] {
  const ranges = [];
  let from = 0;
  let work = 0;
  for (let block = 0; block < key.size; block++) {
    const columns = b.starts[block + 1] - b.starts[block];
    for (let start = a.starts[block]; start < a.starts[block + 1]; start += TILE_ROWS) {
      const to = Math.min(start + TILE_ROWS, a.starts[block + 1]);
      work += (to - start) * (columns + RECORD_COST);
      if (work < PAIRS_PER_PART && to < a.rows.length) continue;
      ranges.push({ from, to });
      from = to;
      work = 0;
    }
  }
  return ranges;
}

interface Block {
  code: number;
  /** A row of A that lies in the block. */
  row: number;
  inA: number;
  inB: number;
  pairs: number;
}

/** The first code from `code` on whose block holds more than `above` pairs, or -1. */
function nextBlock(
  inA: Int32Array,
  inB: Int32Array,
  deduplicate: boolean,
  code: number,
  above: number,
): number {
  for (; code + 1 < inA.length; code++)
    if (pairsInBlock(inA[code + 1] - inA[code], inB[code + 1] - inB[code], deduplicate) > above) return code;
  return -1;
}

/** The blocks with more than `above()` pairs. It is called again after each block, so the limit may rise. */
export function* blocksOf({ a, b }: Pass, deduplicate: boolean, above = (): number => 0): Generator<Block> {
  for (let code = 0; (code = nextBlock(a.starts, b.starts, deduplicate, code, above())) >= 0; code++) {
    const inA = a.starts[code + 1] - a.starts[code];
    const inB = b.starts[code + 1] - b.starts[code];
    yield { code, row: a.rows[a.starts[code]], inA, inB, pairs: pairsInBlock(inA, inB, deduplicate) };
  }
}

export function largestBlocks(pass: Pass, deduplicate: boolean, most: number): Block[] {
  let largest: Block[] = [];
  for (const block of blocksOf(pass, deduplicate, () => largest[most - 1]?.pairs ?? 0)) {
    largest = [...largest, block].sort((x, y) => y.pairs - x.pairs).slice(0, most);
  }
  return largest;
}

/** A block is named by its key's value. The values of a longer key are joined by `|`. */
export function blockName(variables: readonly Variable[], row: number): string {
  const values = variables.map((variable) => valueOf(variable.dictionary, variable.a[row]));
  return values.length === 1 ? values[0] : values.map((value) => value.replace(/[|\\]/g, "\\$&")).join("|");
}
