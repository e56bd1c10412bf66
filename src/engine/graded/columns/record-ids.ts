import { gather, indexesWhere } from "../../columns/arrays.ts";
import { type Side, SIDES } from "../../columns/association.ts";
import { valueOf } from "../../columns/dictionary.ts";
import { countsIn, groupRows } from "../../columns/key.ts";
import { firstByHash, valueHashes } from "../../columns/sample.ts";
import type { Variable } from "../../columns/variable.ts";
import { RECORD_NUMBERS } from "../constants.ts";
import { type Feature, isCategory } from "./features.ts";
import { isWordy } from "./kinds.ts";

// Telling the numbers of records, such as row numbers, from the identifiers of entities.

/** The values that a file has, if nearly every record with a value has one of its own. */
function uniqueValues(variable: Variable, side: Side): Int32Array | undefined {
  const counts = countsIn(variable, side);
  const values = indexesWhere(counts.length, (code) => counts[code] > 0);
  return values.length >= RECORD_NUMBERS.unique * counts.reduce((sum, count) => sum + count, 0)
    ? values
    : undefined;
}

const greatestDivisor = (x: number, y: number): number => (y === 0 ? x : greatestDivisor(y, x % y));

/** Whether the values are one label with a running number: the numbers fill much of their range. */
function isSerial({ dictionary }: Variable, codes: Int32Array): boolean {
  const picked = firstByHash(gather(valueHashes(dictionary), codes), RECORD_NUMBERS.sampled);
  const values = Array.from(picked, (index) => valueOf(dictionary, codes[index]));
  const labels = new Set(values.map((value) => value.replace(/\d+/g, "")));
  if (
    labels.size > 1 + RECORD_NUMBERS.otherLabels * values.length ||
    values.some((value) => !/\d/.test(value))
  )
    return false;
  const numbers = values.map((value) => Number(value.replace(/\D/g, "").slice(-15))).sort((x, y) => x - y);
  const step = numbers.reduce((divisor, number) => greatestDivisor(divisor, number - numbers[0]), 0) || 1;
  // Any two or three numbers have a common step, so a few must follow one another.
  if (step > 1 && codes.length < RECORD_NUMBERS.fewestSteps) return false;
  const middleHalf = numbers[(3 * numbers.length) >> 2] - numbers[numbers.length >> 2];
  return (2 * middleHalf) / step <= RECORD_NUMBERS.spread * codes.length;
}

/** A sample of the pairs of rows that are equal on a variable, one for each value, in the order of the values. */
function equalPairs(variable: Variable): [a: number, b: number][] {
  const [inA, inB] = [variable.a, variable.b].map((codes) => groupRows(codes, variable.size));
  const shared = indexesWhere(variable.size, (code) =>
    [inA, inB].every(({ starts }) => starts[code] < starts[code + 1]),
  );
  const sample = gather(
    shared,
    firstByHash(gather(valueHashes(variable.dictionary), shared), RECORD_NUMBERS.sampled),
  );
  return [...sample]
    .map((code) => ({ code, number: digitsOf(variable, code) }))
    .sort((x, y) => x.number - y.number)
    .map(({ code }) => [inA.rows[inA.starts[code]], inB.rows[inB.starts[code]]]);
}

const digitsOf = ({ dictionary }: Variable, code: number): number =>
  Number(valueOf(dictionary, code).replace(/\D/g, ""));

const areEqual = ({ values }: Feature, [a, b]: [number, number]): boolean =>
  values.a[a] >= 0 && values.a[a] === values.b[b];

/** Whether a variable rises or falls with the numbers, as a second counter or the dates of a diary do. */
function follows({ values }: Feature, pairs: readonly [number, number][]): boolean {
  const numbers = pairs.flatMap(([a]) => (values.a[a] < 0 ? [] : digitsOf(values, values.a[a])));
  const steps = numbers
    .slice(1)
    .map((number, i) => Math.sign(number - numbers[i]))
    .filter(Boolean);
  return (
    steps.length > 1 &&
    Math.abs(steps.reduce((sum, step) => sum + step)) > RECORD_NUMBERS.following * steps.length
  );
}

/**
 * Running numbers are equal across two files by necessity, so they count only if the records that share one
 * are alike.
 */
export function isRecordNumber(feature: Feature, all: readonly Feature[]): boolean {
  const { values } = feature;
  const deduplicate = values.a === values.b;
  const running = SIDES.every((side) => {
    const unique = uniqueValues(values, side);
    return unique !== undefined && isSerial(values, unique);
  });
  if (!running || deduplicate) return running && feature.equal === 0;
  // Other columns that follow the order of the rows would seem to confirm row numbers, so columns of words are used if there are any.
  const others = all.filter(
    (other) => other !== feature && other.equal > 0 && other.equal < RECORD_NUMBERS.witness,
  );
  const wordy = others.filter(({ values: { dictionary, a } }) =>
    /^\D+$/.test(valueOf(dictionary, a.find((code) => code >= 0) ?? 0)),
  );
  const pairs = equalPairs(values);
  const witnesses = wordy.length > 0 ? wordy : others.filter((other) => !follows(other, pairs));
  const alike = pairs.filter(
    (pair) =>
      RECORD_NUMBERS.witnesses * witnesses.filter((other) => areEqual(other, pair)).length >=
      witnesses.length,
  );
  return witnesses.length === 0 || alike.length <= RECORD_NUMBERS.alike * pairs.length;
}

/**
 * The one variable on which two files would be linked, if it is no word and nothing else bears it out. Categories bear
 * out an identifier if the records that share it agree on one of them at least halfway from chance to always.
 */
export function loneIdentifier(features: readonly Feature[]): Feature | undefined {
  const [lone, ...others] =
    features.length > 1 ? features.filter((feature) => !isCategory(feature)) : features;
  if (!lone || others.length > 0 || isWordy(lone.kind) || lone.kind === "coordinate") return undefined;
  if (features.length === 1) return lone;
  if (!SIDES.some((side) => uniqueValues(lone.values, side))) return undefined;
  const pairs = equalPairs(lone.values);
  const bearsOut = (witness: Feature): boolean => {
    const known = pairs.filter(([a, b]) => (witness.values.a[a] | witness.values.b[b]) >= 0);
    const equal = known.filter((pair) => areEqual(witness, pair)).length;
    return known.length >= RECORD_NUMBERS.fewestPairs && equal >= (known.length * (1 + witness.equal)) / 2;
  };
  return features.filter(isCategory).some((witness) => witness !== lone && bearsOut(witness))
    ? undefined
    : lone;
}
