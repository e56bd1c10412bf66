// Records of two files that share rare words, in whatever columns.

import { lowerBound } from "../columns/arrays.ts";
import type { Side } from "../columns/association.ts";
import { SURE } from "./constants.ts";
import type { Field } from "./field.ts";

export interface Candidate extends Record<Side, number> {
  /** What the shared words weigh together, and each of them. */
  bits: number;
  shared: Map<string, number>;
}

/** A word that some of the queries have. */
interface Word {
  text: string;
  queries: number;
  /** The places of the targets that have it, in rising order. */
  targets: number[];
  /** log2(all targets / those that have it) */
  bits: number;
}

/** The distinct words of each query. */
function indexWords(
  queries: { fields: readonly Field[]; rows: Int32Array },
  targets: { fields: readonly Field[]; rows: Int32Array },
): Word[][] {
  const index = new Map<string, Word>();
  const wordsByQuery = Array.from(queries.rows, (row) => {
    const words = new Set<Word>();
    for (const field of queries.fields) {
      for (const text of field.words(row)) {
        let word = index.get(text);
        if (!word) index.set(text, (word = { text, queries: 0, targets: [], bits: Infinity }));
        words.add(word);
      }
    }
    for (const word of words) word.queries++;
    return [...words];
  });
  targets.rows.forEach((row, target) => {
    for (const field of targets.fields) {
      for (const text of field.words(row)) {
        const holders = index.get(text)?.targets;
        if (holders && holders[holders.length - 1] !== target) holders.push(target);
      }
    }
  });
  for (const word of index.values()) word.bits = Math.log2(targets.rows.length / word.targets.length);
  return wordsByQuery;
}

/** The targets that share the most bits of rare words, best first. `scores` and `met` are zeros before and after. */
function shortlistFor(words: readonly Word[], scores: Float64Array, met: Uint8Array): number[] {
  const found: number[] = [];
  for (const { queries, targets, bits } of words) {
    if (queries * targets.length > SURE.pairsPerWord) continue;
    for (const target of targets) {
      if (!met[target]) found.push(target);
      met[target] = 1;
      scores[target] += bits;
    }
  }
  const best: number[] = [];
  for (const target of found) {
    let place = best.length;
    while (place > 0 && scores[best[place - 1]] < scores[target]) place--;
    if (place < SURE.shortlist) best.splice(place, 0, target);
    if (best.length > SURE.shortlist) best.pop();
  }
  for (const target of found) scores[target] = met[target] = 0;
  return best;
}

const isHeldBy = ({ targets }: Word, target: number): boolean =>
  targets[lowerBound(targets, target)] === target;

function bitsShared(words: readonly Word[], target: number): number {
  let bits = 0;
  for (const word of words) if (isHeldBy(word, target)) bits += word.bits;
  return bits;
}

/** Each of the rows of one side, the queries, with the target on the other that shares the most bits with it. */
export function bestCandidates(
  side: Side,
  fields: Record<Side, readonly Field[]>,
  rows: Record<Side, Int32Array>,
): Candidate[] {
  const other = side === "a" ? "b" : "a";
  const queries = indexWords(
    { fields: fields[side], rows: rows[side] },
    { fields: fields[other], rows: rows[other] },
  );
  const [scores, met] = [new Float64Array(rows[other].length), new Uint8Array(rows[other].length)];
  return queries.flatMap((words, query) => {
    const shortlist = shortlistFor(words, scores, met);
    if (shortlist.length === 0) return [];
    const weights = shortlist.map((target) => bitsShared(words, target));
    const bits = Math.max(...weights);
    const target = shortlist[weights.indexOf(bits)];
    const shared = new Map<string, number>();
    for (const word of words) if (isHeldBy(word, target)) shared.set(word.text, word.bits);
    const [a, b] = side === "a" ? [rows.a[query], rows.b[target]] : [rows.a[target], rows.b[query]];
    return { a, b, bits, shared };
  });
}
