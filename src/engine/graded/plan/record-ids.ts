import { gather, indexesWhere } from "../../columns/arrays.ts";
import { valueOf } from "../../columns/dictionary.ts";
import { countCodes, groupRows } from "../../columns/key.ts";
import type { Variable } from "../../columns/linkage.ts";
import { firstByHash, MOST_COPIES, sampleValues, valueHashes } from "../../columns/sample.ts";
import type { Feature } from "../features.ts";
import { name } from "../kinds/name.ts";
import { text } from "../kinds/text.ts";

// Telling the ids of records, such as row numbers, from the identifiers of entities.

/** A name or a text, as opposed to a number or a numbered label such as "Customer 12". */
export function isWordy({ kind, values }: Feature): boolean {
  if (kind !== name.name && kind !== text.name) return false;
  const sample = sampleValues(values, "a");
  return new Set(sample.map((value) => value.replace(/\d+/g, ""))).size > sample.length / 50;
}

/** Whether nearly every record of a file has a value of its own. Crowds on a placeholder, such as 0, don't count. */
function isUnique(codes: Int32Array, size: number, share: number): boolean {
  let [once, repeated] = [0, 0];
  for (const count of countCodes(codes, size)) {
    if (count === 1) once++;
    else if (count <= MOST_COPIES) repeated += count;
  }
  return once > codes.length / 2 && once >= share * (once + repeated);
}

export function isRecordId(feature: Feature, all: readonly Feature[], deduplicate: boolean): boolean {
  const { a, b, size } = feature.values;
  if (isWordy(feature)) return false;
  if (deduplicate) return isUnique(a, size, 1);
  if (!isUnique(a, size, 0.98) || !isUnique(b, size, 0.98)) return false;
  // Other columns that follow the order of the rows would vouch for row numbers, so words are asked where there are any.
  const others = all.filter((other) => other !== feature && other.equal > 0 && other.equal < 0.2);
  const wordy = others.filter(isWordy);
  const { pairs, shared } = pairsEqualOn(feature.values);
  const witnesses = wordy.length > 0 ? wordy : others;
  const alike = pairs.filter(([x, y]) => {
    return (
      3 * witnesses.filter(({ values }) => values.a[x] >= 0 && values.a[x] === values.b[y]).length >=
      witnesses.length
    );
  });
  return (
    alike.length < 0.3 * pairs.length && (wordy.length > 0 || !overlapsBeyondChance(feature.values, shared))
  );
}

/** A sample of the pairs that are equal on an identifier, and the number of values that both files have. */
function pairsEqualOn(identifier: Variable): { pairs: number[][]; shared: number } {
  const sides = [identifier.a, identifier.b].map((codes) => groupRows(codes, identifier.size));
  const hashes = valueHashes(identifier.dictionary);
  const shared = indexesWhere(hashes.length, (value) =>
    sides.every(({ starts }) => starts[value] < starts[value + 1]),
  );
  const sample = firstByHash(gather(hashes, shared), 1000);
  const pairs = Array.from(sample, (index) => sides.map(({ rows, starts }) => rows[starts[shared[index]]]));
  return { pairs, shared: shared.length };
}

/** Row numbers fill their range, so they overlap by necessity. Sparse numbers that overlap mean something. */
function overlapsBeyondChance({ a, b, size, dictionary }: Variable, shared: number): boolean {
  const some = Array.from(firstByHash(valueHashes(dictionary), 1000), (code) =>
    Number(valueOf(dictionary, code).replace(/\D/g, "").slice(-15)),
  );
  const step = some.reduce((divisor, number) => greatestDivisor(divisor, Math.abs(number - some[0])), 0) || 1;
  const range = Math.max(size, (Math.max(...some) - Math.min(...some)) / step);
  return shared > 5 + (5 * a.length * b.length) / range;
}

const greatestDivisor = (x: number, y: number): number => (y === 0 ? x : greatestDivisor(y, x % y));
