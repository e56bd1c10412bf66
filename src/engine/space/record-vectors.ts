import { gather, IntList, lowerBound, sharedFloats, sharedInts, sharedSingles } from "../columns/arrays.ts";
import { groupRows, recordsByValue } from "../columns/key.ts";
import type { Variable } from "../columns/variable.ts";
import { codePointsOf, grams } from "../compare/tokens.ts";
import { NEIGHBOURS, TEXT } from "../graded/constants.ts";
import type { Form } from "../prepare/forms.ts";
import { quantitiesOf } from "../prepare/quantities.ts";
import { mix } from "../random.ts";

/** A sparse matrix: line i has `weights[k]` at `indexes[k]`, for k from `starts[i]` up to `starts[i + 1]`. */
export interface Sparse {
  starts: Int32Array;
  indexes: Int32Array;
  weights: Float32Array;
}

/** Variables in their standard forms. */
export type Formed = readonly { values: Variable; form: Form }[];

/** Writes a value's tokens into `into`, and returns their number. */
type Cutter = (code: number, into: Int32Array) => number;

/**
 * Makes tokens that close numbers share: the bin that holds the number's rank, at each of several bin widths.
 * The bins are staggered, so that their edges differ from one width to the next.
 */
function rankBins(values: Variable, form: Form, counts: Int32Array, salt: number): Cutter {
  const quantities = quantitiesOf(values.dictionary, form);
  const all = sharedFloats(counts.reduce((sum, count) => sum + count, 0));
  let filled = 0;
  counts.forEach(
    (count, code) => Number.isNaN(quantities[code]) || all.fill(quantities[code], filled, (filled += count)),
  );
  const sorted = all.subarray(0, filled).sort();
  return (code, into) => {
    if (Number.isNaN(quantities[code])) return 0;
    const rank = lowerBound(sorted, quantities[code]) + counts[code] / 2;
    let count = 0;
    for (let width = filled / 8; width >= 2 && count < NEIGHBOURS.bins; width /= 2, count++)
      into[count] = mix(mix(salt + count) + Math.floor(rank / width + (count % 3) / 3));
    return count;
  };
}

function cutterOf(values: Variable, form: Form, counts: Int32Array, salt: number): Cutter {
  const letters = codePointsOf(values.dictionary);
  const bins = form === "date" || form === "number" ? rankBins(values, form, counts, salt) : undefined;
  return (code, into) => {
    const count = grams(letters, code, into);
    // The grams of words are the same tokens in every column, so that a value entered in the wrong column is
    // still found. Those of numbers, dates, codes and very short values are salted to be specific to their
    // column.
    if (count < 3 || bins || letters.symbols[letters.offsets[code]] < 58)
      for (let i = 0; i < count; i++) into[i] = mix(into[i] + salt);
    return count + (bins?.(code, into.subarray(count)) ?? 0);
  };
}

/**
 * The TF-IDF vector of each value. Its squared length is the value's information, ln(records / records that
 * have it).
 */
function valueVectors(values: Variable, form: Form, salt: number, size: number): Sparse {
  const counts = recordsByValue(values);
  const cut = cutterOf(values, form, counts, salt);
  const buffer = new Int32Array(TEXT.mostTokens);
  const [frequencies, seenIn] = [new Int32Array(size), new Int32Array(size).fill(-1)];
  const starts = sharedInts(values.size + 1);
  const indexes = new IntList();
  let records = 0;
  for (let code = 0; code < values.size; code++) {
    records += counts[code];
    for (let i = 0, count = counts[code] > 0 ? cut(code, buffer) : 0; i < count; i++) {
      const token = buffer[i] & (size - 1);
      if (seenIn[token] === code) continue;
      seenIn[token] = code;
      frequencies[token] += counts[code];
      indexes.push(token);
    }
    starts[code + 1] = indexes.length;
  }
  const weights = sharedSingles(indexes.length);
  for (let code = 0; code < values.size; code++) {
    let squares = 0;
    for (let k = starts[code]; k < starts[code + 1]; k++)
      squares += (weights[k] = Math.log(1 + records / frequencies[indexes.values[k]])) ** 2;
    const scale = Math.sqrt(Math.log(1 + records / counts[code]) / squares);
    for (let k = starts[code]; k < starts[code + 1]; k++) weights[k] *= scale;
  }
  return { starts, indexes: indexes.shared(), weights };
}

/** For each variable, the vectors of its values, over tokens that are hashed to `size` places. */
export const vectorsByValue = (variables: Formed, size: number): Sparse[] =>
  variables.map(({ values, form }, i) => valueVectors(values, form, mix(i + 1), size));

/** Numbers the tokens that occur from 0, in their order, so that a table of them fits the cache. Gives their number. */
function renumberTokens(vectors: readonly Sparse[], size: number): number {
  const numbers = new Int32Array(size);
  for (const { indexes } of vectors) for (let k = 0; k < indexes.length; k++) numbers[indexes[k]] = 1;
  let count = 0;
  for (let token = 0; token < size; token++) if (numbers[token]) numbers[token] = count++;
  for (const { indexes } of vectors)
    for (let k = 0; k < indexes.length; k++) indexes[k] = numbers[indexes[k]];
  return count;
}

/**
 * Each record as the sum of its values' vectors, over `tokens` that were hashed to `size` places. The dot product of
 * two records approximates their match weight, since each value that they share adds its information.
 */
export function recordVectors(
  variables: Formed,
  size: number,
): Record<"a" | "b", Sparse> & { tokens: number } {
  const vectors = vectorsByValue(variables, size);
  const ofSide = (side: "a" | "b"): Sparse => {
    const columns = variables.map(({ values }) => values[side]);
    const starts = sharedInts(columns[0].length + 1);
    const each = (row: number, visit: (vector: Sparse, from: number, to: number) => void): void =>
      vectors.forEach((vector, j) => {
        const code = columns[j][row];
        if (code >= 0) visit(vector, vector.starts[code], vector.starts[code + 1]);
      });
    let at = 0;
    for (let row = 0; row < columns[0].length; starts[++row] = at)
      each(row, (_, from, to) => (at += to - from));
    const [indexes, weights] = [sharedInts(at), sharedSingles(at)];
    at = 0;
    for (let row = 0; row < columns[0].length; row++) {
      each(row, (vector, from, to) => {
        for (let k = from; k < to; k++, at++) {
          indexes[at] = vector.indexes[k];
          weights[at] = vector.weights[k];
        }
      });
    }
    return { starts, indexes, weights };
  };
  const tokens = renumberTokens(vectors, size);
  const a = ofSide("a");
  return { tokens, a, b: variables[0].values.a === variables[0].values.b ? a : ofSide("b") };
}

/** The inverted index: for each of `size` tokens, the records that have it. */
export function transpose(matrix: Sparse, size: number): Sparse {
  const lines = new Int32Array(matrix.indexes.length);
  for (let line = 0; line + 1 < matrix.starts.length; line++)
    lines.fill(line, matrix.starts[line], matrix.starts[line + 1]);
  const { rows: order, starts } = groupRows(matrix.indexes, size);
  const weights = sharedSingles(order.length);
  for (let k = 0; k < order.length; k++) weights[k] = matrix.weights[order[k]];
  return { starts, indexes: gather(lines, order), weights };
}
