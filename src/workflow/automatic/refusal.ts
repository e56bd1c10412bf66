// Two files are not linked on one number or code. Row numbers, or the serial numbers of two offices, would agree just as
// well as a true identifier does, and the model could not know.

import { Linkage } from "../../engine/columns/linkage.ts";
import { InputError } from "../../engine/errors.ts";
import type { ColumnChoice } from "../../engine/graded/columns/choice.ts";
import { isWordy } from "../../engine/graded/columns/kinds.ts";
import { unpairedIn } from "../prepare/pair-columns.ts";

/** The files have too little in common. */
export class NothingToLinkOn extends InputError {}

const NAMES_SHOWN = 20;

const listed = (names: readonly string[]): string =>
  names.slice(0, NAMES_SHOWN).join(", ") + (names.length > NAMES_SHOWN ? ", ..." : "");

/** Throws unless the variables that say something of the matches are two or more, or are words. */
export function requireEvidence(
  linkage: Linkage,
  { gradings, leftOut }: ColumnChoice,
  idle: readonly string[] = [],
): void {
  const telling = gradings.filter(({ variable }) => !idle.includes(variable));
  if (
    linkage.deduplicate
      ? gradings.length > 0
      : telling.length > 1 || telling.some(({ kind }) => isWordy(kind))
  )
    return;
  // With nothing telling, the fit has found no matches worth the name, and says so itself.
  if (telling.length === 0 && gradings.length > 1) return;
  const reasons = [
    ...leftOut,
    ...idle.map((variable) => ({ variable, reason: "records that agree otherwise do not agree on it" })),
  ];
  const unpaired = Object.entries(unpairedIn(linkage, linkage.associations)).filter(
    ([, names]) => names.length > 0,
  );
  const [lone] = telling;
  throw new NothingToLinkOn(
    [
      lone
        ? `Only ${lone.variable} is left to link on, and nothing else bears it out.`
        : "No variable is left to link on.",
      linkage.associations.length === 0 &&
        "The files have no column name in common, and no columns with values alike.",
      ...reasons.map(({ variable, reason }) => `${variable}: ${reason}.`),
      ...unpaired.map(([side, names]) => `Only ${side.toUpperCase()} has ${listed(names)}.`),
      linkage.deduplicate
        ? "The file needs columns that describe its records."
        : "If some columns hold the same thing, pair them with --pair A_COL=B_COL, or under Schema Reconciliation in the menus.",
      lone && `If ${lone.variable} is one identifier in both files, link on it with Equality Match.`,
    ]
      .filter(Boolean)
      .join(" "),
  );
}
