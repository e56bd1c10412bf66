import { gather, indexesWhere } from "../../columns/arrays.ts";
import { valueOf } from "../../columns/dictionary.ts";
import { countCodes, groupRows } from "../../columns/key.ts";
import type { Variable } from "../../columns/linkage.ts";
import { firstByHash, valueHashes } from "../../columns/sample.ts";
import { RECORD_NUMBERS } from "../constants.ts";
import type { Feature } from "./features.ts";

// Telling the numbers of records, such as row numbers, from the identifiers of entities.

/** The values that a file has, if nearly every record with a value has one of its own. */
function uniqueValues(codes: Int32Array, size: number): Int32Array | undefined {
  const counts = countCodes(codes, size);
  const values = indexesWhere(size, (code) => counts[code] > 0);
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

function isRunning(values: Variable): boolean {
  return [...new Set([values.a, values.b])].every((codes) => {
    const unique = uniqueValues(codes, values.size);
    return unique !== undefined && isSerial(values, unique);
  });
}

/** Of a sample of the pairs that are equal on a variable, those that are also equal on enough of the witnesses. */
function alikeAmongEqual(
  variable: Variable,
  witnesses: readonly Feature[],
): { equal: number; alike: number } {
  const [inA, inB] = [variable.a, variable.b].map((codes) => groupRows(codes, variable.size));
  const shared = indexesWhere(variable.size, (code) =>
    [inA, inB].every(({ starts }) => starts[code] < starts[code + 1]),
  );
  const sample = firstByHash(gather(valueHashes(variable.dictionary), shared), RECORD_NUMBERS.sampled);
  const alike = sample.filter((index) => {
    const [a, b] = [inA, inB].map(({ rows, starts }) => rows[starts[shared[index]]]);
    return (
      RECORD_NUMBERS.witnesses *
        witnesses.filter(({ values }) => values.a[a] >= 0 && values.a[a] === values.b[b]).length >=
      witnesses.length
    );
  });
  return { equal: sample.length, alike: witnesses.length > 0 ? alike.length : 0 };
}

/**
 * Running numbers are equal across two files by necessity, so they count only if the records that share one
 * are alike.
 */
export function isRecordNumber(feature: Feature, all: readonly Feature[]): boolean {
  const { values } = feature;
  const deduplicate = values.a === values.b;
  const running = isRunning(values);
  if (!running || deduplicate) return running && feature.equal === 0;
  // Other columns that follow the order of the rows would seem to confirm row numbers, so columns of words are used if there are any.
  const others = all.filter(
    (other) => other !== feature && other.equal > 0 && other.equal < RECORD_NUMBERS.witness,
  );
  const wordy = others.filter(({ values: { dictionary, a } }) =>
    /^\D+$/.test(valueOf(dictionary, a.find((code) => code >= 0) ?? 0)),
  );
  const { equal, alike } = alikeAmongEqual(
    values,
    wordy.length > 0 ? wordy : others.filter((other) => !isRunning(other.values)),
  );
  return alike <= RECORD_NUMBERS.alike * equal;
}
