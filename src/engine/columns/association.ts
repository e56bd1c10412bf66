export type Side = "a" | "b";
export const SIDES = ["a", "b"] as const;

export const NAME_PARTS = ["given_name", "middle_name", "surname", "suffix"] as const;
export type NamePart = (typeof NAME_PARTS)[number];

/** A column that is worked out from others when it is needed. The data set stays as it was read. */
export type Derivation = { columns: string[] } & (
  | /** From the year, the month and the day, in that order; or from a serial number. */ { as: "date" }
  | /** One text, or one list of values. */ {
      as: "text" | "list";
    } /** The words that the other file would have in the column `part`, which is one of its columns `like`. */
  | { as: "part"; like: string[]; part: string }
  | /** Of a whole name, which both files have in one column. */ {
      as: "name";
      part: NamePart;
      surnameFirst: boolean;
    }
  | /** From a date of birth, whole or in parts; `on` is YYYY-MM-DD. */ { as: "age"; on: string }
  | { as: "shifted"; by: number }
  | /** A value that `codes` lacks becomes missing. */ { as: "recoded"; codes: [from: string, to: string][] }
);

/** Where one file has a variable: in the column of this name, or derived. */
export type Origin = string | Derivation;

/** A common variable. */
export interface Association {
  name: string;
  a: Origin;
  b: Origin;
  /** The missing-value markers that are real values here, as NA is among provinces. */
  notMissing?: { a?: string[]; b?: string[] };
  /** For automatic linkage: its kind, if that is not to be detected; or why it is not compared. */
  kind?: string;
  leftOut?: string;
}

export const columnsIn = (origin: Origin): string[] =>
  typeof origin === "string" ? [origin] : origin.columns;

export const labelOf = (origin: Origin): string => columnsIn(origin).join(" + ");

export const isPart = (origin: Origin): origin is Derivation & { as: "part" } =>
  typeof origin !== "string" && origin.as === "part";

export const isNamePart = (origin: Origin): origin is Derivation & { as: "name" } =>
  typeof origin !== "string" && origin.as === "name";

const CODES_SHOWN = 4;

/** What is done to the columns, in a few words; nothing for a plain column. */
export function describeDerivation(origin: Origin): string {
  if (typeof origin === "string") return "";
  switch (origin.as) {
    case "date":
      return origin.columns.length > 1 ? "joined into a date" : "serial dates";
    case "text":
      return "joined";
    case "list":
      return "taken as one list";
    case "part":
      return "split";
    case "name":
      return origin.surnameFirst ? "split, surname first" : "split";
    case "age":
      return `as the age on ${origin.on}`;
    case "shifted":
      return `${origin.by < 0 ? "less" : "plus"} ${Math.abs(origin.by)}`;
    case "recoded": {
      const shown = origin.codes.slice(0, CODES_SHOWN).map(([from, to]) => `${from} as ${to}`);
      return `with ${shown.join(", ")}${origin.codes.length > CODES_SHOWN ? ", ..." : ""}`;
    }
  }
}
