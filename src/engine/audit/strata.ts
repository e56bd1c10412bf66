// The pairs that an audit can draw, in strata. In deduplication all the pairs within a cluster are links, and two clusters
// that were nearly joined may have missed all the pairs between them. So the frame is made of blocks of pairs.

import { gather, gatherFloats, indexesWhere, sequence } from "../columns/arrays.ts";
import { groupRows, type Groups, pairsInBlock } from "../columns/key.ts";
import type { ScoredPairs } from "../model/scored.ts";
import {
  distinctPairs,
  findPair,
  lowerFirst,
  type PairList,
  pairOrder,
  pickPairs,
} from "../space/pair-list.ts";
import { AUDIT } from "./constants.ts";

/** Blocks, each named by two rows: a pair, or in deduplication the lowest rows of two clusters, or twice that of one. */
export interface Blocks extends PairList {
  /** The higher, the likelier its pairs are true. */
  score: Float64Array;
}

export interface Stratum {
  name: string;
  linked: boolean;
  /** Its pairs. Where the blocks are a sample, it counts those that they stand for. */
  size: number;
  /** The share of them that the result is guessed to have wrong. It decides how many are drawn, and nothing else. */
  error: number;
  visit(pair: (a: number, b: number) => void): void;
}

/** The pairs of the blocks of one result. `clusters` gives each row's cluster, in deduplication. */
class Frame {
  private readonly members?: Groups;

  constructor(private readonly clusters?: Int32Array) {
    this.members = clusters && groupRows(clusters, clusters.length);
  }

  /** Scored pairs as blocks. A block's score is the mean probability of its pairs, where one that is not listed has 0. */
  blocksOf({ a, b, score }: Blocks): Blocks {
    const { clusters } = this;
    if (!clusters) return { a, b, score };
    const named = lowerFirst(gather(clusters, a), gather(clusters, b));
    const blocks = distinctPairs(named);
    const sums = new Float64Array(blocks.a.length);
    score.forEach((p, i) => (sums[findPair(blocks, named.a[i], named.b[i])] += p));
    return { ...blocks, score: sums.map((sum, i) => sum / (this.sizeOf(blocks.a[i], blocks.b[i]) || 1)) };
  }

  /** Cuts the blocks, from the highest score down, where the pairs so far reach each of `ends`. Those beyond the last are dropped. */
  cut(blocks: Blocks, ends: readonly number[]): Blocks[] {
    const { a, b, score } = blocks;
    const order = sequence(a.length).sort((x, y) => score[y] - score[x] || x - y);
    let [at, passed] = [0, 0];
    return ends.map((end) => {
      const from = at;
      for (; at < order.length && passed < end; at++) passed += this.sizeOf(a[order[at]], b[order[at]]);
      return pickBlocks(blocks, order.subarray(from, at));
    });
  }

  pairsIn({ a, b }: Blocks): number {
    return a.reduce((pairs, row, i) => pairs + this.sizeOf(row, b[i]), 0);
  }

  meanScore(blocks: Blocks): number {
    const { a, b, score } = blocks;
    return (
      score.reduce((sum, p, i) => sum + Math.min(1, p) * this.sizeOf(a[i], b[i]), 0) /
      (this.pairsIn(blocks) || 1)
    );
  }

  stratum(name: string, blocks: Blocks, linked: boolean, error: number, scale = 1): Stratum {
    return {
      name,
      linked,
      size: Math.round(scale * this.pairsIn(blocks)),
      error: Math.max(AUDIT.leastError, Math.min(error, 1 / 2)),
      visit: (pair) => blocks.a.forEach((row, i) => this.visitBlock(row, blocks.b[i], pair)),
    };
  }

  private sizeOf(x: number, y: number): number {
    const starts = this.members?.starts;
    return starts ? pairsInBlock(starts[x + 1] - starts[x], starts[y + 1] - starts[y], x === y) : 1;
  }

  private visitBlock(x: number, y: number, pair: (a: number, b: number) => void): void {
    if (!this.members) return pair(x, y);
    const { rows, starts } = this.members;
    for (let i = starts[x]; i < starts[x + 1]; i++)
      for (let j = x === y ? i + 1 : starts[y]; j < starts[y + 1]; j++)
        pair(Math.min(rows[i], rows[j]), Math.max(rows[i], rows[j]));
  }
}

const pickBlocks = (blocks: Blocks, at: Int32Array): Blocks => ({
  ...pickPairs(blocks, at),
  score: gatherFloats(blocks.score, at),
});

const where = (blocks: Blocks, test: (i: number) => boolean): Blocks =>
  pickBlocks(blocks, indexesWhere(blocks.a.length, test));

/** What an audit draws from. All lists are sorted. */
interface Audited {
  matches: ScoredPairs;
  /** In deduplication, each row's cluster. */
  clusters?: Int32Array;
  /** The scored pairs, the matches among them. */
  candidates: ScoredPairs;
  /** Each unlinked record with its nearest neighbour, and how many such records each stands for. */
  neighbours: Blocks;
  scale: number;
}

export function strataOf({ matches, clusters, candidates, neighbours, scale }: Audited): Stratum[] {
  const frame = new Frame(clusters);
  // Most links have a probability of 1 to six places, so their weights break the ties.
  const scoresOf = ({ a, b, p, r }: ScoredPairs): Blocks => ({
    a,
    b,
    score: p.map((one, i) => (one || 0) + 1e-9 * Math.log2(1 + Math.min(r[i] || 0, 1e100))),
  });
  const matched = frame.blocksOf(scoresOf(matches));
  const links = clusters ? where(matched, (i) => matched.a[i] === matched.b[i]) : matched;
  const isNew = (blocks: Blocks, ...known: Blocks[]): Blocks =>
    where(
      blocks,
      (i) =>
        known.every((other) => findPair(other, blocks.a[i], blocks.b[i]) < 0) &&
        (!clusters || blocks.a[i] !== blocks.b[i]),
    );
  const count = frame.pairsIn(links);
  const most = Math.max(AUDIT.fewestDrawable, AUDIT.perLink * count);
  const scored = isNew(frame.blocksOf(scoresOf(candidates)), links);
  const possible = where(scored, (i) => scored.score[i] >= AUDIT.possible);
  const [weak] = frame.cut(
    where(
      scored,
      (i) => scored.score[i] < AUDIT.possible && (clusters !== undefined || scored.score[i] >= AUDIT.weakest),
    ),
    [most],
  );
  const nearest = isNew(frame.blocksOf(neighbours), links, possible, pickBlocks(weak, pairOrder(weak)));
  const drawable = Math.min(most / scale, frame.pairsIn(nearest));
  const [near, far] = frame.cut(nearest, [AUDIT.nearShare * drawable, drawable]);
  const [strong, middling, weakest] = frame.cut(links, [
    ...AUDIT.linkCuts.map((share) => (1 - share) * count).reverse(),
    Infinity,
  ]);
  const ofLinks = (name: string, blocks: Blocks): Stratum =>
    frame.stratum(name, blocks, true, 1 - frame.meanScore(blocks));
  const ofOthers = (name: string, blocks: Blocks): Stratum =>
    frame.stratum(name, blocks, false, frame.meanScore(blocks));
  return [
    ofLinks("strong links", strong),
    ofLinks("middling links", middling),
    ofLinks("weak links", weakest),
    ofOthers("likely non-links", possible),
    ofOthers("unlikely non-links", weak),
    frame.stratum("near neighbours", near, false, AUDIT.neighbourError[0], scale),
    frame.stratum("far neighbours", far, false, AUDIT.neighbourError[1], scale),
  ].filter(({ size }) => size > 0);
}
