import { gather, zeroed } from "../../columns/arrays.ts";
import { HEADER } from "../../columns/headers.ts";
import { groupRows } from "../../columns/key.ts";
import { memo } from "../../memo.ts";
import { withoutTitles } from "../../prepare/name-words.ts";
import { KIND, NAMES } from "../constants.ts";
import { givenNameTest } from "../levels/nicknames.ts";
import { isWordy } from "./kinds.ts";
import { type Column, type Likeness, shareOf } from "./role-column.ts";

// Which columns hold a person's own given name, whole name or surname.

/** Whether its values were replaced by their digests, so that only its header can say what they were. */
export const isHashed = memo(
  ({ sample }: Column): boolean =>
    shareOf(sample, (value) => /^[\da-f]{16,}$/.test(value) && /[a-f]/.test(value)) > KIND.most,
);

export const isName = (column: Column): boolean =>
  isHashed(column) ||
  (isWordy(column.kind) &&
    shareOf(column.sample, (value) => /^\D+$/.test(value) && value.split(" ").length <= NAMES.mostWords) >
      KIND.most);

/** A long digest has the kind of a text, but is one word. */
export const hasSeveralWords = (column: Column): boolean => column.kind === "text" && !isHashed(column);

export const isWholeName = (column: Column): boolean =>
  hasSeveralWords(column) &&
  isName(column) &&
  shareOf(column.sample, (value) => value.includes(" ")) > NAMES.filled;

/**
 * The share of the values that begin, or end, with a known given name, or an initial. A column that is seldom filled counts
 * less. The names must be many, as a few months, states and articles are names too.
 */
async function byKnownNames(): Promise<Likeness> {
  const isKnown = await givenNameTest();
  return (column) => {
    const whole = hasSeveralWords(column);
    const isGiven = (word: string): boolean => isKnown(word) || (whole && /^\p{Ll}$/u.test(word));
    const names = column.sample.map((value) => withoutTitles(value.split(" ")));
    const [firsts, lasts] = [0, -1].map((end) => names.map((words) => words.at(end) ?? ""));
    const known = whole
      ? firsts.filter((first, i) => isGiven(first) || isGiven(lasts[i])).length / firsts.length
      : Math.max(shareOf(firsts, isGiven), shareOf(lasts, isGiven));
    const unseen = NAMES.unseen(column.values.a.length);
    const areMany = (words: string[]): boolean =>
      words.filter(isGiven).length > NAMES.different * (words.length + unseen);
    const many = [firsts, lasts].some((words) => areMany([...new Set(words)]));
    return many && known > NAMES.known ? known * column.present ** NAMES.sparse : 0;
  };
}

/** The pairs of equal codes, other than missing ones. `counts` is all zeros before and after. */
function equalPairs(codes: Int32Array, counts: Int32Array): number {
  let pairs = 0;
  for (let i = 0; i < codes.length; i++) if (codes[i] >= 0) pairs += counts[codes[i]]++;
  for (let i = 0; i < codes.length; i++) if (codes[i] >= 0) counts[codes[i]] = 0;
  return pairs;
}

/** In any language, people of one given name are mostly of one sex. */
function bySex(sex: Column): Likeness {
  const { rows, starts } = groupRows(sex.values.a, sex.values.size);
  return (column) => {
    if (column.kind !== "name") return 0;
    const names = gather(column.values.a, rows);
    const counts = zeroed(new Int32Array(column.values.size));
    const pairs = equalPairs(names, counts);
    let sameSex = 0;
    for (let code = 0; code < sex.values.size; code++)
      sameSex += equalPairs(names.subarray(starts[code], starts[code + 1]), counts);
    return pairs - sameSex < NAMES.twoSexes * (1 - sex.equalByChance) * pairs ? pairs : 0;
  };
}

/**
 * Which of some `names` is the person's own. Where several hold given names, as a father's does too, it is one that goes
 * with the sex, or a whole name that the fewest share.
 */
export async function asOwnName(names: readonly Column[], sex?: Column): Promise<Likeness> {
  if (names.length === 0) return () => 0;
  const known = memo(await byKnownNames());
  const sexed = sex ? memo(bySex(sex)) : () => 0;
  const given = names.filter((column) => known(column) > 0);
  if (given.length === 0) return (column) => (names.includes(column) ? sexed(column) : 0);
  const yieldsTo = (column: Column, other: Column): boolean =>
    other.kind === column.kind &&
    other.present > NAMES.filled &&
    (hasSeveralWords(column)
      ? column.equal > NAMES.relative * other.equal
      : !sexed(column) && sexed(other) > 0);
  return (column) =>
    given.includes(column) && !given.some((other) => yieldsTo(column, other)) ? known(column) : 0;
}

/** Without a header, the surname is the well-filled name that stands nearest to the given name, and best after it. */
export const asSurname =
  (columns: readonly Column[], given: number): Likeness =>
  (column) => {
    const after = columns.indexOf(column) - given;
    if (!isName(column) || column.present < KIND.mostly) return 0;
    if (column.hints(HEADER.surname)) return 1 + column.present;
    const varied = column.equalByChance < NAMES.commoner * columns[given].equalByChance;
    return column.kind === "name" && varied && Math.abs(after) <= NAMES.apart
      ? 1 / (1 + Math.abs(2 * after - 1 / 2))
      : 0;
  };
