// Files with too little in common are refused. The row numbers of any two files, or the serial numbers of two offices,
// agree as well as a true identifier does, and the model could not know.

import { isNameHeader } from "../../engine/columns/headers.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { InputError } from "../../engine/errors.ts";
import type { ColumnChoice } from "../../engine/graded/columns/choice.ts";
import { featuresOf, isCategory } from "../../engine/graded/columns/features.ts";
import { loneIdentifier } from "../../engine/graded/columns/record-ids.ts";
import { isPersonal } from "../../engine/graded/fit/guard.ts";
import type { Training } from "../../engine/graded/fit/train.ts";
import { UNLIKE } from "../../engine/pairing/variables.ts";
import { unpairedIn } from "../prepare/pair-columns.ts";

export class NothingToLinkOn extends InputError {}

const NAMES_SHOWN = 20;

const listed = (names: readonly string[]): string =>
  names.slice(0, NAMES_SHOWN).join(", ") + (names.length > NAMES_SHOWN ? ", ..." : "");

/** The fault, then what became of each column, then the remedies. */
function refusal(
  linkage: Linkage,
  fault: string,
  leftOut: ColumnChoice["leftOut"],
  remedy?: string,
): NothingToLinkOn {
  const unpaired = Object.entries(unpairedIn(linkage, linkage.associations)).filter(
    ([, names]) => names.length > 0,
  );
  return new NothingToLinkOn(
    [
      fault,
      ...leftOut.map(({ variable, reason }) => `${variable}: ${reason}.`),
      ...unpaired.map(([side, names]) => `With no partner in ${side === "a" ? "B" : "A"}: ${listed(names)}.`),
      linkage.deduplicate
        ? "The file needs columns that describe its records."
        : "If some columns hold the same thing, pair them with --pair A_COL=B_COL, or under Schema Reconciliation in the menus.",
      ...(remedy ? [remedy] : []),
    ].join(" "),
  );
}

/** Throws if no variable is left to link on, or only an identifier. */
export function requireEvidence(linkage: Linkage, { gradings, leftOut }: ColumnChoice): void {
  if (gradings.length === 0) {
    const cause =
      linkage.associations.length === 0
        ? " The files have no column name in common, and no columns with values alike."
        : "";
    throw refusal(linkage, `No variable is left to link on.${cause}`, leftOut);
  }
  const lone = linkage.deduplicate ? undefined : loneIdentifier(featuresOf(linkage, gradings));
  if (!lone) return;
  const { name } = lone.values;
  if (isCategory(lone))
    throw refusal(linkage, `Only ${name} is left to link on, and many records share each value.`, leftOut);
  const remedy = `If ${name} is one identifier in both files, link on it with Equality Match.`;
  throw refusal(
    linkage,
    `Only ${name} singles out a record, and nothing else bears it out.`,
    leftOut,
    remedy,
  );
}

/** The same once a fit has shown the roles and the idle variables. People and firms may share an address, too. */
export function requireSameThings(
  linkage: Linkage,
  { leftOut }: ColumnChoice,
  { gradings, idle }: Training,
  ignored: readonly string[],
): void {
  const telling = gradings.filter(({ variable }) => !idle.includes(variable));
  const reasons = [...leftOut, ...idle.map((variable) => ({ variable, reason: IDLE_REASON }))];
  // With nothing telling, the fit has found no matches worth the name, and says so itself.
  if (telling.length > 0) requireEvidence(linkage, { gradings: telling, leftOut: reasons });
  const features = featuresOf(linkage, gradings);
  if (
    linkage.deduplicate ||
    features.some((feature) => isPersonal(feature) || feature.headers?.some(isNameHeader))
  )
    return;
  const unlike = leftOut.filter(({ reason }) => reason === UNLIKE).map(({ variable }) => variable);
  const unpaired = Object.values(unpairedIn(linkage, linkage.associations));
  const [inA, inB] = unpaired.map((columns) =>
    [...unlike, ...columns].find((name) => isNameHeader(name) && !ignored.includes(name)),
  );
  if (inA === undefined || inB === undefined) return;
  const fault = `The files seem to be about different things: the names in ${inA} of A and ${inB} of B have nothing in common.`;
  throw refusal(linkage, fault, [], `To link on the other columns all the same, use --ignore ${inA}.`);
}

export const IDLE_REASON = "matches are no more alike on it than other pairs";
