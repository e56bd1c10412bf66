// Conversions that the sure matches teach: an age from a birth date, ages taken years apart, and one file's codes in
// the other's. Each gives the converted field of `from`, or nothing.

import { memo } from "../memo.ts";
import { ageOn, shiftedBy } from "../prepare/derive.ts";
import { dateNumber, looseDates } from "../prepare/loose-dates.ts";
import { byCodePoint } from "../words.ts";
import { AGREES, CODES, OLDEST } from "./constants.ts";
import { Field, isBetween } from "./field.ts";
import { holdsYears } from "./split-dates.ts";
import { SureMatches } from "./sure-matches.ts";

interface Example {
  from: string;
  to: string;
  weight: number;
}

function examplesOf(from: Field, to: Field, sure: SureMatches): Example[] {
  const weights = sure.weightsFor(from, to);
  const all = sure.pairs.map((pair, i) => ({
    from: from.text(pair[from.side]),
    to: to.text(pair[to.side]),
    weight: weights[i],
  }));
  const examples = all.filter((example) => example.from !== "" && example.to !== "");
  return weightOf(examples) >= AGREES.fitted ? examples : [];
}

const weightOf = (items: readonly { weight: number }[]): number =>
  items.reduce((sum, { weight }) => sum + weight, 0);

/** The number that has the most weight at it, or less than `width` below it. */
function densest(points: { at: number; weight: number }[], width: number): number | undefined {
  const sorted = points.filter(({ at }) => Number.isFinite(at)).sort((x, y) => x.at - y.at);
  let [first, inside, most] = [0, 0, 0];
  let best: number | undefined;
  for (const { at, weight } of sorted) {
    for (inside += weight; sorted[first].at <= at - width; first++) inside -= sorted[first].weight;
    if (inside > most) [best, most] = [at, inside];
  }
  return best;
}

const distinct = memo((field: Field) => new Set(field.values).size);
const holdsAges = memo(
  (field: Field) =>
    field.mostly(isBetween(0, OLDEST)) && distinct(field) > Math.min(CODES.category, field.values.length / 2),
);

/** Everybody's last birthday lies in the year before the day on which the ages were taken. */
function asAge(from: Field, to: Field, sure: SureMatches): Field | undefined {
  if (!(from.date || holdsYears(from)) || !holdsAges(to)) return undefined;
  const read = from.date ?? looseDates([]);
  const born = (text: string): number => dateNumber(read(text));
  const birthdays = examplesOf(from, to, sure).map((one) => ({
    at: born(one.from) + 10_000 * parseInt(one.to, 10),
    weight: one.weight,
  }));
  const day = densest(birthdays, 10_000);
  if (day === undefined || !/^\d{8}$/.test(String(day))) return undefined;
  const on = String(day).replace(/(....)(..)(..)/, "$1-$2-$3");
  return from.converted({ as: "age", columns: from.columns, on }, (row) => ageOn(day, born(from.text(row))));
}

function shifted(from: Field, to: Field, sure: SureMatches): Field | undefined {
  if (from.side === "b" || !holdsAges(from) || !holdsAges(to)) return undefined;
  const by = densest(
    examplesOf(from, to, sure).map((one) => ({
      at: parseInt(one.to, 10) - parseInt(one.from, 10),
      weight: one.weight,
    })),
    1,
  );
  return by
    ? from.converted({ as: "shifted", columns: from.columns, by }, (row) => shiftedBy(by)(from.text(row)))
    : undefined;
}

/** The values with their weights, heaviest first. */
function ranked(examples: readonly Example[]): [string, number][] {
  const weights = new Map<string, number>();
  for (const { to, weight } of examples) weights.set(to, (weights.get(to) ?? 0) + weight);
  return [...weights].sort(([x, ofX], [y, ofY]) => ofY - ofX || byCodePoint(x, y));
}

/**
 * What each code stands for. `gain` is Goodman and Kruskal's lambda: the share of the errors of guessing the commonest
 * value that the codes save. Each match is guessed from the others, or a code seen once would always be right.
 */
function learnCodes(examples: readonly Example[]): { codes: [string, string][]; gain: number } {
  const groups = new Map<string, Example[]>();
  for (const example of examples) {
    const group = groups.get(example.from);
    if (group) group.push(example);
    else groups.set(example.from, [example]);
  }
  const codes: [string, string][] = [];
  let right = 0;
  for (const [from, group] of groups) {
    const [[to, first], [, second] = ["", 0]] = ranked(group);
    right += weightOf(group.filter((one) => one.to === to && first - one.weight > second + 1e-9));
    if (first >= CODES.fewestMatches && first > weightOf(group) / 2) codes.push([from, to]);
  }
  const commonest = ranked(examples)[0]?.[1] ?? 0;
  const errors = weightOf(examples) - commonest;
  return {
    codes: codes.sort(([x], [y]) => byCodePoint(x, y)),
    gain: errors >= CODES.fewestErrors ? (right - commonest) / errors : 0,
  };
}

export const isCoded = (field: Field, most = CODES.most): boolean =>
  !field.date && distinct(field) <= Math.min(most, field.values.length / CODES.recordsEach);

/** The finer codes are turned into the coarser; if they are as fine, numbers into words, or else B's into A's. */
function recoded(from: Field, to: Field, sure: SureMatches): Field | undefined {
  if (!isCoded(from) || !isCoded(to)) return undefined;
  const examples = examplesOf(from, to, sure);
  const { codes, gain } = learnCodes(examples);
  if (gain < AGREES.converted) return undefined;
  const backwards = learnCodes(examples.map((one) => ({ ...one, from: one.to, to: one.from }))).gain;
  const numeric = (field: Field): number => Number(field.mostly((value) => /^\d/.test(value)));
  const preferred = (numeric(from) - numeric(to) || (from.side === "b" ? 1 : -1)) > 0;
  if (backwards < CODES.backwards || gain + (preferred ? AGREES.gain : -AGREES.gain) < backwards)
    return undefined;
  const meanings = new Map(codes);
  return from.converted(
    { as: "recoded", columns: from.columns, codes },
    (row) => meanings.get(from.text(row)) ?? "",
  );
}

/** The simplest first. */
export const CONVERSIONS = [asAge, shifted, recoded];
