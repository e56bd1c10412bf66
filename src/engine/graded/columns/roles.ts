import { HEADER, SEX } from "../../columns/headers.ts";
import { sampleValues } from "../../columns/sample.ts";
import { isYear } from "../../prepare/loose-dates.ts";
import { BIRTH_DATE, type DOUBTED_ROLE, KIND, NAMES, SUFFIXES } from "../constants.ts";
import { type Feature, isCategory } from "./features.ts";
import { type Grading, type Role, seemPeople } from "./gradings.ts";
import { asOwnName, asSurname, hasSeveralWords, isHashed, isName, isWholeName } from "./person-names.ts";
import { type Column, columnOf, type Likeness, shareOf } from "./role-column.ts";
import { namesGroups, titleLikeness } from "./titles.ts";

// Which columns are personal. The values decide, and a header in a common European language helps where they cannot.

export type DoubtedRole = keyof typeof DOUBTED_ROLE;

const byHeader =
  (pattern: RegExp, fits: (column: Column) => boolean): Likeness =>
  (column) =>
    fits(column) && column.hints(pattern) ? column.present : 0;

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

const isDated = ({ kind, sample }: Column): boolean =>
  kind === "date" || shareOf(sample, (value) => isYear(value)) > KIND.most;

const isAge = (column: Column): boolean => column.kind === "amount" && !isCategory(column);

/** Initials are a category. */
const isOneName = (column: Column): boolean =>
  column.kind === "category" || (isName(column) && !hasSeveralWords(column));

const bySurnameHeader = byHeader(HEADER.surname, isOneName);

const byBirthHeader = byHeader(HEADER.birth, (column) => isDated(column) || isHashed(column));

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
 * which one file may give from before marriage. `records` are those of the larger file, of which `features` may be a sample.
 */
export async function detectRoles(
  features: readonly Feature[],
  gradings: readonly Grading[],
  records: number,
): Promise<{ roles: Role[]; doubted: DoubtedRole[]; groupNames: string[] }> {
  const roles = gradings.map(({ role }) => role);
  const columns = features.map(columnOf);
  const assign = (likeness: Likeness, roleOf: (column: Column) => Role): void => {
    const scores = columns.map((column, i) => (roles[i] ? 0 : likeness(column)));
    const best = scores.indexOf(Math.max(...scores));
    if (scores[best] > 0) roles[best] = roleOf(columns[best]);
  };
  const named = (): boolean => roles.includes("given name") || roles.includes("full name");
  const asName = (column: Column): Role => (hasSeveralWords(column) ? "full name" : "given name");
  if (!named()) assign(byHeader(HEADER.givenName, isName), asName);
  const sexes = columns.filter(isSex);
  const ofPersons = named() || sexes.length > 0 || columns.some(byBirthHeader);
  const groups =
    ofPersons || roles.every(Boolean)
      ? []
      : columns.filter((column) => namesGroups(column, columns, records));
  const asTitle: Likeness = (column) => (groups.includes(column) ? 0 : titleLikeness(column, columns));
  // Many share a given name, but a whole name that many share is a group's. Streets are named after people.
  const mayBeOwn = (column: Column): boolean =>
    isName(column) &&
    !column.hints(HEADER.address) &&
    (hasSeveralWords(column) ? !groups.includes(column) : !column.hints(HEADER.surname));
  if (!named()) assign(await asOwnName(columns.filter(mayBeOwn), sexes[0]), asName);
  if (!named()) assign(byHeader(HEADER.person, isWholeName), asName);
  if (!named() && columns.some(bySurnameHeader)) assign(byHeader(HEADER.besideSurname, isOneName), asName);
  // Records that have a sex are persons, so their own name is a person's.
  if (!named() && sexes.length > 0) {
    const best = Math.max(...columns.map(asTitle));
    assign((column) => (isWholeName(column) && asTitle(column) === best ? best : 0), asName);
  }
  if (roles.includes("given name") && !roles.includes("surname"))
    assign(asSurname(columns, roles.indexOf("given name")), () => "surname");
  if (!roles.includes("birth date")) assign(byBirthHeader, () => "birth date");
  const hinted = roles.includes("birth date");
  assign(
    ({ sample }) => Number(shareOf(sample, (value) => SUFFIXES.includes(value)) > KIND.most),
    () => "suffix",
  );
  if (!roles.includes("sex"))
    assign(
      (column) => Number(sexes.includes(column)),
      () => "sex",
    );
  if (!named() && !roles.includes("title"))
    assign(asTitle, (column) =>
      bySurnameHeader(column) && !roles.includes("surname") ? "surname" : "title",
    );
  if (seemPeople(columns.map(({ kind }, j) => ({ kind, role: roles[j] }))))
    for (const likeness of [bySpan, byHeader(HEADER.age, isAge)])
      if (!roles.includes("birth date")) assign(likeness, () => "birth date");
  const isDoubted = (role: DoubtedRole): boolean => {
    const j = roles.indexOf(role);
    if (j < 0 || gradings[j].role) return false;
    return role === "title" ? !columns[j].hints(HEADER.title) : role === "surname" || !hinted;
  };
  const doubted = (["birth date", "title", "surname"] as const).filter(isDoubted);
  return {
    roles: roles.map((role) => role ?? "other"),
    doubted,
    groupNames: groups.map(({ values }) => values.name),
  };
}
