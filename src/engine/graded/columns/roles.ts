import { gather, zeroed } from "../../columns/arrays.ts";
import { HEADER, headerWords, SEX } from "../../columns/headers.ts";
import { groupRows } from "../../columns/key.ts";
import { sampleValues } from "../../columns/sample.ts";
import { isYear } from "../../prepare/loose-dates.ts";
import { BIRTH_DATE, type DOUBTED_ROLE, KIND, NAMES, SUFFIXES } from "../constants.ts";
import { givenNameTest } from "../levels/nicknames.ts";
import { type Feature, isCategory } from "./features.ts";
import type { Grading, Role } from "./gradings.ts";
import { isWordy } from "./kinds.ts";

// Which columns are personal. The values decide, and a header in a common European language helps where they cannot.

export type DoubtedRole = keyof typeof DOUBTED_ROLE;

interface Column extends Feature {
  /** Whether the header in either file has the pattern. */
  hints(pattern: RegExp): boolean;
  sample: string[];
}

/** Higher for the likelier column, and 0 for one that cannot have the role. */
type Likeness = (column: Column) => number;

const shareOf = (values: readonly string[], test: (value: string) => boolean): number =>
  values.filter(test).length / (values.length || 1);

const byHeader =
  (pattern: RegExp, fits: (column: Column) => boolean): Likeness =>
  (column) =>
    fits(column) && column.hints(pattern) ? column.present : 0;

const isName = ({ kind, sample }: Column): boolean =>
  isWordy(kind) &&
  shareOf(sample, (value) => /^\D+$/.test(value) && value.split(" ").length <= NAMES.mostWords) > KIND.most;

const isWholeName = (column: Column): boolean =>
  column.kind === "text" &&
  isName(column) &&
  shareOf(column.sample, (value) => value.includes(" ")) > NAMES.filled;

/** The share of the values that begin, or end, with a known given name. A column that is seldom filled counts less. */
async function byKnownNames(): Promise<Likeness> {
  const isGiven = await givenNameTest();
  return (column) => {
    const ends = column.kind === "text" ? [[0, -1]] : [[0], [-1]];
    const known = Math.max(
      ...ends.map((at) =>
        shareOf(column.sample, (value) => at.some((end) => isGiven(value.split(" ").at(end)))),
      ),
    );
    return isName(column) && known > NAMES.known ? known * column.present ** NAMES.sparse : 0;
  };
}

/** Two values that name the sexes, or that a header says do; and the same two in both files. */
function isSex({ hints, sample, values }: Column): boolean {
  const named = hints(HEADER.sex) || shareOf(sample, (value) => SEX.test(value)) > KIND.most;
  if (!named) return false;
  const [inA, inB] = (["a", "b"] as const).map((side) => {
    const initials = sampleValues(values, side).map((value) => value[0]);
    return [...new Set(initials)]
      .filter((one) => shareOf(initials, (other) => other === one) > NAMES.eachSex)
      .sort();
  });
  return inA.length === 2 && inA.join() === inB.join();
}

/** The pairs of equal codes, other than missing ones. `counts` is all zeros before and after. */
function equalPairs(codes: Int32Array, counts: Int32Array): number {
  let pairs = 0;
  for (let i = 0; i < codes.length; i++) if (codes[i] >= 0) pairs += counts[codes[i]]++;
  for (let i = 0; i < codes.length; i++) if (codes[i] >= 0) counts[codes[i]] = 0;
  return pairs;
}

/** In any language, people of one given name are mostly of one sex. */
function bySex(columns: readonly Column[]): Likeness {
  const sex = columns.find(isSex);
  if (!sex) return () => 0;
  const { rows, starts } = groupRows(sex.values.a, sex.values.size);
  return (column) => {
    if (column.kind !== "name" || !isName(column)) return 0;
    const names = gather(column.values.a, rows);
    const counts = zeroed(new Int32Array(column.values.size));
    const pairs = equalPairs(names, counts);
    let sameSex = 0;
    for (let code = 0; code < sex.values.size; code++)
      sameSex += equalPairs(names.subarray(starts[code], starts[code + 1]), counts);
    return sameSex > NAMES.oneSex * pairs ? pairs : 0;
  };
}

/**
 * A record's own name is words that few others have. Without a header, it is the first such column that
 * does not mostly hold numbers, as an address does, or initials, as a list of authors does.
 */
const asTitle =
  (columns: readonly Column[]): Likeness =>
  (column) => {
    const { kind, present, sample, hints } = column;
    const fits = isWordy(kind) && present > NAMES.filled && !isCategory(column);
    if (fits && hints(HEADER.title)) return 1 + 1 / (1 + columns.indexOf(column));
    const late = shareOf(sample, (value) => /\b\d+\b|(\b\w\b.*){2}\w\w/.test(value)) > KIND.mostly;
    return fits ? 1 / (2 + columns.indexOf(column) + (late ? columns.length : 0)) : 0;
  };

/** Without a header, the surname is the well-filled name that stands nearest to the given name, and best after it. */
const asSurname =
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

const isDated = ({ kind, sample }: Column): boolean =>
  kind === "date" || shareOf(sample, (value) => isYear(value)) > KIND.most;

const isAge = (column: Column): boolean => column.kind === "amount" && !isCategory(column);

/** Birth dates span a generation at least, and come before any other date. */
const bySpan: Likeness = (column) => {
  const years = column.sample
    .map((value) => value.slice(0, 4))
    .filter(isYear)
    .sort();
  const quantile = (share: number): number => Number(years[Math.floor(share * years.length)]);
  return isDated(column) && quantile(1 - BIRTH_DATE.tail) - quantile(BIRTH_DATE.tail) >= BIRTH_DATE.years
    ? 1 / quantile(0.5)
    : 0;
};

/**
 * A role for each variable, keeping those that are given. One at most is taken for the name, and one for the birth date.
 * `doubted` are the roles for which nothing speaks but a span of years or the order of the columns; and the surname,
 * which one file may give from before marriage.
 */
export async function detectRoles(
  features: readonly Feature[],
  gradings: readonly Grading[],
): Promise<{ roles: Role[]; doubted: DoubtedRole[] }> {
  const roles = gradings.map(({ role }) => role);
  const columns = features.map((feature): Column => {
    const { values } = feature;
    const headers = (feature.headers ?? [values.name]).map(headerWords);
    const hints = (pattern: RegExp): boolean => headers.some((header) => pattern.test(header));
    return { ...feature, hints, sample: [...sampleValues(values, "a"), ...sampleValues(values, "b")] };
  });
  const assign = (likeness: Likeness, roleOf: (column: Column) => Role): void => {
    const scores = columns.map((column, i) => (roles[i] ? 0 : likeness(column)));
    const best = scores.indexOf(Math.max(...scores));
    if (scores[best] > 0) roles[best] = roleOf(columns[best]);
  };
  const named = (): boolean => roles.includes("given name") || roles.includes("full name");
  const asName = ({ kind }: Column): Role => (kind === "text" ? "full name" : "given name");
  if (!named()) assign(byHeader(HEADER.givenName, isName), asName);
  if (!named() && columns.some(isName)) assign(await byKnownNames(), asName);
  if (!named()) assign(bySex(columns), asName);
  if (!named()) assign(byHeader(HEADER.person, isWholeName), asName);
  // Records that have a sex are persons, so their own name is a person's.
  if (!named() && columns.some(isSex)) {
    const likeness = asTitle(columns);
    const best = Math.max(...columns.map(likeness));
    assign((column) => (isWholeName(column) && likeness(column) === best ? best : 0), asName);
  }
  if (roles.includes("given name") && !roles.includes("surname"))
    assign(asSurname(columns, roles.indexOf("given name")), () => "surname");
  if (!roles.includes("birth date")) assign(byHeader(HEADER.birth, isDated), () => "birth date");
  const hinted = roles.includes("birth date");
  if (named() && !hinted) assign(bySpan, () => "birth date");
  if (named() && !roles.includes("birth date")) assign(byHeader(HEADER.age, isAge), () => "birth date");
  assign(
    ({ sample }) => Number(shareOf(sample, (value) => SUFFIXES.includes(value)) > KIND.most),
    () => "suffix",
  );
  if (!roles.includes("sex"))
    assign(
      (column) => Number(isSex(column)),
      () => "sex",
    );
  if (!named() && !roles.includes("title")) assign(asTitle(columns), () => "title");
  const isDoubted = (role: DoubtedRole): boolean => {
    const j = roles.indexOf(role);
    if (j < 0 || gradings[j].role) return false;
    return role === "title" ? !columns[j].hints(HEADER.title) : role === "surname" || !hinted;
  };
  const doubted = (["birth date", "title", "surname"] as const).filter(isDoubted);
  return { roles: roles.map((role) => role ?? "other"), doubted };
}
