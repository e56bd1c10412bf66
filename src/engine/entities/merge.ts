// One value for each column of an entity.

import { sharedInts } from "../columns/arrays.ts";
import type { Column } from "../columns/dataset.ts";
import { valueOf, valuesOf } from "../columns/dictionary.ts";
import type { Groups } from "../columns/key.ts";
import { missingCodes } from "../columns/linkage.ts";
import { withoutCodes } from "../columns/variable.ts";
import { dateNumber, looseDates } from "../prepare/loose-dates.ts";
import { findPlaceholders } from "../prepare/placeholders.ts";

export const MERGE_CHOICES = ["commonest", "fullest"] as const;
export type MergeChoice = (typeof MERGE_CHOICES)[number];

/** A real value is better than a placeholder, that than a marker such as NA, and that than nothing. */
function worthOf({ name, codes, dictionary }: Column, missing: readonly string[]): Uint8Array {
  const worth = new Uint8Array(dictionary.size).fill(3);
  const absent = missingCodes(dictionary, missing);
  const values = withoutCodes({ name, a: codes, b: codes, size: dictionary.size, dictionary }, absent);
  for (const { code } of findPlaceholders(values)) worth[code] = 2;
  for (const code of absent) worth[code] = Number(valueOf(dictionary, code) !== "");
  return worth;
}

/**
 * The code of each entity's value in a column. Of the records with a real value, only those of the highest `priorities`
 * have a say. Their commonest value is taken, and of several the longest; or the other way round for `fullest`. What
 * still ties is settled by the alphabet, so that the order of the records does not matter.
 */
export function mergedCodes(
  column: Column,
  { rows, starts }: Groups,
  missing: readonly string[],
  choice: MergeChoice,
  priorities: readonly Float64Array[] = [],
): Int32Array {
  const { codes, dictionary } = column;
  const { offsets, bytes } = dictionary;
  const worth = worthOf(column, missing);
  const counts = new Int32Array(dictionary.size);
  const standing = (row: number, other: number): number => {
    let lead = worth[codes[row]] - worth[codes[other]];
    for (let i = 0; lead === 0 && i < priorities.length; i++)
      lead = priorities[i][row] - priorities[i][other];
    return lead;
  };
  const isBetter = (x: number, y: number): boolean => {
    const length = offsets[x + 1] - offsets[x];
    const [commoner, longer] = [counts[x] - counts[y], length - (offsets[y + 1] - offsets[y])];
    let lead = choice === "commonest" ? commoner || longer : longer || commoner;
    for (let i = 0; lead === 0 && i < length; i++) lead = bytes[offsets[y] + i] - bytes[offsets[x] + i];
    return lead > 0;
  };
  const merged = sharedInts(starts.length - 1);
  for (let entity = 0; entity < merged.length; entity++) {
    const [from, to] = [starts[entity], starts[entity + 1]];
    let top = rows[from];
    let best = codes[top];
    let alike = true;
    for (let i = from + 1; i < to && alike; i++) alike = codes[rows[i]] === best;
    if (!alike) {
      for (let i = from + 1; i < to; i++) if (standing(rows[i], top) > 0) top = rows[i];
      for (let i = from; i < to; i++) if (standing(rows[i], top) === 0) counts[codes[rows[i]]]++;
      best = codes[top];
      for (let i = from; i < to; i++) {
        const code = codes[rows[i]];
        if (code !== best && counts[code] > 0 && isBetter(code, best)) best = code;
      }
      for (let i = from; i < to; i++) counts[codes[rows[i]]] = 0;
    }
    merged[entity] = best;
  }
  return merged;
}

const TIME_OF_DAY = /[T ](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?(?:Z|[+-]\d\d:?\d\d)?$/;
/** The share of a column's values that must be readable for it to say which record is newest. */
const MOSTLY = 0.8;

/** How late each record is by a column of dates, times or numbers; undefined if it holds none of these. */
export function recencyOf(
  { codes, dictionary }: Column,
  missing: readonly string[],
): Float64Array | undefined {
  const values = valuesOf(dictionary);
  for (const code of missingCodes(dictionary, missing)) values[code] = "";
  const days = values.map((value) => value.replace(TIME_OF_DAY, ""));
  const readDate = looseDates(days);
  const asDate = (value: string, code: number): number => {
    const [, hours = 0, minutes = 0, seconds = 0] = TIME_OF_DAY.exec(value) ?? [];
    return (
      dateNumber(readDate(days[code])) + (Number(hours) + (Number(minutes) + Number(seconds) / 60) / 60) / 25
    );
  };
  const asNumber = (value: string): number => (value === "" ? NaN : Number(value));
  const filled = values.filter(Boolean).length;
  const times = [values.map(asNumber), values.map(asDate)]
    .map((read) => ({ read, count: read.filter(Number.isFinite).length }))
    .sort((x, y) => y.count - x.count)[0];
  if (times.count < MOSTLY * filled) return undefined;
  return Float64Array.from(codes, (code) =>
    Number.isFinite(times.read[code]) ? times.read[code] : -Number.MAX_SAFE_INTEGER,
  );
}
