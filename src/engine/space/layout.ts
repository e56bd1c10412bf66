import type { Groups, Key } from "../columns/key.ts";
import type { PairList } from "./pair-list.ts";

/**
 * A search space, laid out so that its pairs can be streamed part by part on any thread.
 * Every method ends in one of three layouts.
 */
export type Layout = BlockLayout | WindowLayout | ListLayout;

interface Common {
  deduplicate: boolean;
}

/** Pairs that are equal on the key of some pass. A pair belongs to the first pass that has it. */
export interface BlockLayout extends Common {
  kind: "blocks";
  passes: Pass[];
  /**
   * The units of work. Each is a range of one pass's `a.rows`; or, if `pass` is absent, a range of A's rows
   * to be taken through all the passes.
   */
  parts: { pass?: number; from: number; to: number }[];
  /** Whether a pair's group is its block's code, rather than 0. */
  grouped: boolean;
}

export interface Pass {
  key: Key;
  a: Groups;
  b: Groups;
  pairs: number;
}

/** Pairs that are close in a sorted list of both files, where row r of B is entry `countA + r`. */
export interface WindowLayout extends Common {
  kind: "window";
  order: Int32Array;
  /** The block of each entry, if the window stops at the edge of a block. */
  blocks?: Int32Array;
  window: number;
  countA: number;
}

export interface ListLayout extends Common {
  kind: "list";
  a: Int32Array;
  b: Int32Array;
}

/** Every row of `a` with every row of `b`, except as `ordered` and `earlier` say. Both lists ascend. */
export interface Tile {
  a: Int32Array;
  b: Int32Array;
  group: number;
  /** Only pairs whose row of `a` is below their row of `b`. */
  ordered: boolean;
  /** Pairs that are equal on one of these keys are left out. */
  earlier: readonly Key[];
}

export type PairVisitor = (a: number, b: number, group: number) => void;

export interface PairSink {
  pair: PairVisitor;
  /** Takes many pairs at once. Without it, they come one by one. */
  tile?(tile: Tile): void;
  /** The same for listed pairs, whose group is 0. */
  list?(pairs: PairList): void;
}
