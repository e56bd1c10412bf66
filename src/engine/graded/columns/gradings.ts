import { chooseName } from "../../choose.ts";
import { InputError } from "../../errors.ts";
import { MOST_VARIABLES } from "../constants.ts";
import { findKind, isWordy } from "./kinds.ts";

/**
 * What a column says of its record. The first five are personal: they tell the members of a household apart. A title is
 * the name of something that is not a person, which tells the firms of one building apart. A detail
 * does the same for records of one title, as its amount does for the payments of one payer.
 */
export const ROLES = [
  "given name",
  "full name",
  "birth date",
  "sex",
  "suffix",
  "title",
  "surname",
  "detail",
  "other",
] as const;
export type Role = (typeof ROLES)[number];

/** Whether a column with this role describes a person. */
export const describesPerson = (role: Role = "other"): boolean =>
  !["title", "detail", "other"].includes(role);

/** A title of one word is more often a person's name that is not known for one than the name of a thing. */
export const seemPeople = (columns: readonly Pick<Grading, "kind" | "role">[]): boolean =>
  columns.some(({ role, kind }) => describesPerson(role) || (role === "title" && kind === "name"));

/** How the graded model compares one variable. */
export interface Grading {
  variable: string;
  kind: string;
  /** The variable in whose column its values may have been entered. */
  swap?: string;
  /** Found from the values, unless given. */
  role?: Role;
  /** The user's own nicknames, besides the common ones. Each item is a name with its nicknames, between commas. */
  nicknames?: readonly string[];
}

export function checkGradings(given: readonly Grading[], variables: readonly string[]): Grading[] {
  if (given.length === 0 || given.length > MOST_VARIABLES) {
    throw new InputError(
      `The graded model takes from 1 to ${MOST_VARIABLES} variables, and has ${given.length}.`,
    );
  }
  const names = given.map(({ variable }) => chooseName("variable", variable, variables));
  const kinds = given.map(({ kind }) => findKind(kind).name);
  const swaps = given.map(({ swap }) => swap && chooseName("graded variable", swap, names));
  return names.map((variable, i) => {
    if (names.indexOf(variable) < i) throw new InputError(`${variable} is graded twice. Keep one.`);
    const partners = new Set([swaps[i], ...names.filter((_, j) => swaps[j] === variable)].filter(Boolean));
    const [swap] = partners;
    const swappable = isWordy(kinds[i]) && swap !== variable && partners.size === 1;
    if (swap && !(swappable && kinds[names.indexOf(swap)] === kinds[i])) {
      throw new InputError(
        `${variable} cannot be swapped with ${swap}. Pair two names, or two texts, once each.`,
      );
    }
    const { role } = given[i];
    return { variable, kind: kinds[i], ...(swap && { swap }), ...(role && { role }) };
  });
}
